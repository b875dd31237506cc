"""What the user has decided about a file, beyond how to read it."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from fisheries.surveys.models import ImportBatch
from fisheries.tables import ReadOptions

NEW: Literal["new"] = "new"
LEAVE_OUT: Literal["leave-out"] = "leave-out"
Match = int | Literal["new", "leave-out"]

_BATCHES_RECALLED = 20


class Choices(BaseModel):
    """Stored as a batch's `mapping`. `names[kind][key]` is the match for a species, site or gear."""

    model_config = ConfigDict(frozen=True)

    options: ReadOptions = ReadOptions()
    site: str = ""  # of rows that name none
    site_overrides: bool = False  # and of rows whose own site is not to be kept
    names: dict[str, dict[str, Match]] = Field(default_factory=dict)
    keep_overlaps: bool = False
    accept: bool = True
    recalled_from: str = ""


def recalled(layout: str, user: Any) -> Choices:
    """The mapping of the last file with these headers, and the matches that this user has made."""
    imported = ImportBatch.objects.filter(state=ImportBatch.State.IMPORTED).order_by("-imported_at")
    own = imported.filter(created_by=user)
    names: dict[str, dict[str, Match]] = {}
    for mapping in reversed(own.values_list("mapping", flat=True)[:_BATCHES_RECALLED]):
        for kind, matches in Choices(**mapping).names.items():
            names.setdefault(kind, {}).update(
                {key: one for key, one in matches.items() if isinstance(one, int)}
            )
    last = layout and (own.filter(layout=layout).first() or imported.filter(layout=layout).first())
    if not last or (options := Choices(**last.mapping).options.reusable()) == ReadOptions():
        return Choices(names=names)
    return Choices(options=options, names=names, recalled_from=f"{last.imported_at:%Y-%m-%d}")
