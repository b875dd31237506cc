"""Applies the site and species that the user gives to the rows of a file."""

from collections.abc import Iterator

import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fisheries.surveys.models import Site, name_key
from fisheries.surveys.services.checking import UNIDENTIFIED
from fisheries.surveys.services.importing.choices import Choices
from fisheries.surveys.services.importing.names import some
from fisheries.surveys.services.matching import Index
from fisheries.tables import ReadError
from plugins.findings import Finding


def apply_given(fish: pd.DataFrame, landings: pd.DataFrame, choices: Choices) -> Iterator[Finding]:
    """Changes both frames in place."""
    unnamed = sum(int((frame["species"] == "").sum()) for frame in (fish, landings))
    if unnamed and not choices.options.species:
        message = ngettext(
            "No species is named for %(count)s row, stored as “%(name)s”. "
            "To name it, undo the import and give the species (--species NAME).",
            "No species is named for %(count)s rows, stored as “%(name)s”. "
            "To name it, undo the import and give the species (--species NAME).",
            unnamed,
        )
        yield Finding("no-species", "warning", message % {"count": f"{unnamed:,}", "name": UNIDENTIFIED})
    if choices.site and choices.site_overrides:
        yield from _override_sites(fish, landings, choices.site)
    for frame in (fish, landings):
        if not choices.site and (frame["site"] == "").any():
            raise ReadError(_("At which site were these data taken?"), "site")
        _rename(frame, "site", {"": choices.site})
        _rename(frame, "species", {"": choices.options.species or UNIDENTIFIED})


def _override_sites(fish: pd.DataFrame, landings: pd.DataFrame, site: str) -> Iterator[Finding]:
    """A file's only site is replaced. Of several, so are the unknown ones, which are taken for stations.

    Landings of several places keep their places, since at one site they would overlap.
    """
    of_fish, of_landings = ({name for name in frame["site"].unique() if name} for frame in (fish, landings))
    named = of_fish | of_landings
    index = Index(Site.objects.all())
    own = {name for name in named if len(named) > 1 and (name in of_landings or index.find(name))}
    moved = {name for name in named - own if name_key(name) != name_key(site)}
    if own:
        message = _("Rows that name these sites keep them: %(sites)s.")
        yield Finding("sites-from-file", "note", message % {"sites": some(sorted(own))})
    if moved:
        message = _(
            "Stored at %(site)s, as asked: the rows that name %(others)s. "
            "To keep the file's own sites, undo the import and give no site."
        )
        yield Finding("sites-replaced", "warning", message % {"site": site, "others": some(sorted(moved))})
        if len(named) > 1:
            station = fish["site"].astype(str).where(fish["site"].isin(moved), "")
            fish["survey"] = (station + " " + fish["survey"].astype(str)).str.strip().astype("category")
        for frame in (fish, landings):
            _rename(frame, "site", dict.fromkeys(moved, site))


def _rename(frame: pd.DataFrame, column: str, names: dict[str, str]) -> None:
    frame[column] = frame[column].map(lambda name: names.get(name, name)).astype("category")
