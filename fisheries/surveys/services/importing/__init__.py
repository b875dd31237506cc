"""From a file to stored records: read, match names, find overlaps, check, and write in one transaction."""

from fisheries.surveys.services.importing.batches import Outcome, confirm, discard, import_file, upload
from fisheries.surveys.services.importing.choices import Choices
from fisheries.surveys.services.importing.undoing import dependants, reliance, undo

__all__ = [
    "Choices",
    "Outcome",
    "confirm",
    "dependants",
    "discard",
    "import_file",
    "reliance",
    "undo",
    "upload",
]
