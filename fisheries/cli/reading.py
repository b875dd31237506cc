"""The reading flags that `inspect`, `assess` and `import` share."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from plugins.findings import InputError
from plugins.language import _

if TYPE_CHECKING:
    from fisheries.tables import Reading, ReadOptions


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(_("reading the file")).add_argument
    add("--length-unit", choices=("cm", "mm", "in"), type=str.lower, help=_("where the file states none"))
    add("--weight-unit", choices=("g", "kg"), type=str.lower, help=_("of a fish, where the file states none"))
    add(
        "--catch-unit", choices=("kg", "t"), type=str.lower, help=_("of landings, where the file states none")
    )
    add("--mesh-unit", choices=("cm", "mm", "in"), type=str.lower, help=_("where the file states none"))
    add("--override-units", action="store_true", help=_("use the unit flags even where a header disagrees"))
    add(
        "--length-type",
        choices=("total", "fork", "standard", "carapace", "mantle"),
        help=_("which length to read, or which one the file holds"),
    )
    add("--classes", choices=("mid", "lower"), help=_("whether class labels are midpoints or lower limits"))
    add("--date-order", choices=("dmy", "mdy", "ymd"), help=_("how to read a date such as 01/02/2024"))
    add("--date", metavar="YYYY-MM-DD", help=_("the sampling date of a file with no dates"))
    add("--year", metavar="YYYY", help=_("the year of the first date, where dates have none"))
    add("--decimal", choices=("point", "comma"), help=_("the decimal mark, for a number such as 1,250"))
    add("--encoding", metavar="NAME", help=_("the text encoding, such as cp1252"))
    add("--species", metavar="NAME", help=_("read only this species, or name the species of the file"))
    add("--sheet", metavar="NAME", help=_("read only this sheet"))
    add("--max-length-cm", metavar="CM", help=_("set aside longer fish, and keep all shorter ones"))
    add(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=HEADER",
        help=_("say what a column is, as in length=Size; with no header, leave that role unread"),
    )
    add(
        "--maturity",
        action="append",
        default=[],
        metavar="LABEL=STAGE",
        help=_("match a label to immature, maturing, ripe, spent or resting"),
    )


def options_from_args(args: argparse.Namespace) -> "ReadOptions":
    from fisheries.tables import ReadOptions

    given = {name: getattr(args, name, None) for name in ReadOptions.model_fields}
    columns = {role.lower(): header for role, header in pairs(args.column, "--column length=Size").items()}
    maturity = pairs(args.maturity, "--maturity III=ripe")
    return ReadOptions.of(given | {"columns": columns, "maturity": maturity})


def read_from_args(path: Path | str, args: argparse.Namespace) -> "Reading":
    from fisheries.tables import read

    return read(Path(path), Path(path).name, options_from_args(args))


def pairs(given: list[str], example: str) -> dict[str, str]:
    for pair in given:
        if "=" not in pair:
            message = _("{given!r} has no equals sign. Write it as in {example}.")
            raise InputError(message.format(given=pair, example=example))
    return {key.strip(): value.strip() for key, _sign, value in (pair.partition("=") for pair in given)}
