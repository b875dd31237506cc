"""Reads FAO's ASFIS list of species, as text, as a workbook, or in the ZIP that FAO publishes."""

import re
from dataclasses import dataclass

from fisheries.tables.cells import Grid
from fisheries.tables.errors import ReadError
from fisheries.tables.files.sources import Source, open_grids
from fisheries.tables.log import Log
from fisheries.tables.text import meanings, name_rows, words
from plugins.language import _

# The list's headers have changed between editions.
_FIELDS = meanings(  # not translated
    {
        "code": "3acode alpha3code alpha3 x3acode",
        "scientific_name": "scientificname",
        "english_name": "englishname nameen",
        "french_name": "frenchname namefr",
        "spanish_name": "spanishname namees",
        "family": "family",
    }
)


@dataclass(frozen=True)
class AsfisSpecies:
    code: str
    scientific_name: str
    english_name: str = ""
    french_name: str = ""
    spanish_name: str = ""
    family: str = ""


def read_asfis(source: Source, name: str = "") -> list[AsfisSpecies]:
    """Every species of the list, once. Codes such as NAN and MAR stay codes."""
    for grid in open_grids(source, None, Log()):
        for row in grid.used_rows[:10].tolist():
            headers = ("".join(words(text)) for text in grid.row(row))
            columns = {_FIELDS[header]: column for column, header in enumerate(headers) if header in _FIELDS}
            if {"code", "scientific_name"} <= columns.keys():
                return _species(grid, row, columns)
    raise ReadError(
        _(
            "{file} is not the ASFIS list, which has the columns Alpha3_Code (or 3A_CODE) and "
            "Scientific_Name. Download the list from FAO, and give it unchanged."
        ).format(file=name or _("The file"))
    )


def _species(grid: Grid, header: int, columns: dict[str, int]) -> list[AsfisSpecies]:
    found: dict[str, AsfisSpecies] = {}
    faulty = []
    for row in grid.used_rows[grid.used_rows > header].tolist():
        fields = {field: " ".join(grid.columns[column][row].split()) for field, column in columns.items()}
        species = AsfisSpecies(
            **fields | {"code": fields["code"].upper(), "family": fields.get("family", "").title()}
        )
        valid = re.fullmatch("[A-Z0-9]{3}", species.code) and species.scientific_name
        if not valid or found.setdefault(species.code, species) != species:
            faulty.append(row + 1)
    if faulty:
        raise ReadError(
            _(
                "The list lacks a three-letter code or a scientific name, or repeats a code, in {rows}. "
                "Correct it, or give FAO's list unchanged."
            ).format(rows=name_rows(faulty))
        )
    if not found:
        raise ReadError(_("The list has no species under its headers."))
    return list(found.values())
