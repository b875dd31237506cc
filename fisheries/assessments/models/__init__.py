from fisheries.assessments.models.assessment import (
    Answer,
    Assessment,
    AssessmentQuerySet,
    Document,
    FinishedError,
    State,
)
from fisheries.assessments.models.literature import PublishedEstimate
from fisheries.assessments.models.review import ReviewEvent
from fisheries.assessments.models.stock import LengthConversion, LifeHistoryValue, Stock, StockTable

__all__ = [
    "Answer",
    "Assessment",
    "AssessmentQuerySet",
    "Document",
    "FinishedError",
    "LengthConversion",
    "LifeHistoryValue",
    "PublishedEstimate",
    "ReviewEvent",
    "State",
    "Stock",
    "StockTable",
]
