from fisheries.surveys.models.changes import DataChange
from fisheries.surveys.models.choices import LengthType, LengthUnit, Maturity, Sex, WeightUnit
from fisheries.surveys.models.fish import LengthTally, Specimen
from fisheries.surveys.models.imports import ImportBatch, ImportFile
from fisheries.surveys.models.landings import Landing
from fisheries.surveys.models.lists import Gear, Site, Species, name_key
from fisheries.surveys.models.quality import QualityFlag
from fisheries.surveys.models.surveys import EntryReceipt, Survey

__all__ = [
    "DataChange",
    "EntryReceipt",
    "Gear",
    "ImportBatch",
    "ImportFile",
    "Landing",
    "LengthTally",
    "LengthType",
    "LengthUnit",
    "Maturity",
    "QualityFlag",
    "Sex",
    "Site",
    "Species",
    "Specimen",
    "Survey",
    "WeightUnit",
    "name_key",
]
