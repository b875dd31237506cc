"""Store a file of fish or landings in the database.

Unknown sites, species and gears are added to the lists. The surveys are accepted, except those with a
serious quality query. The same file again adds nothing.
"""

import argparse
from pathlib import Path
from typing import Any

from fisheries.cli.output import print_json
from fisheries.cli.reading import add_reading_flags, options_from_args
from plugins.findings import InputError
from plugins.formatting import listed
from plugins.language import _, ngettext


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument(
        "--site", metavar="NAME", help=_("where the data were taken; needed unless the file says")
    )
    parser.add_argument("--json", action="store_true", help=_("print the result as JSON"))
    parser.add_argument(
        "--keep-overlaps", action="store_true", help=_("also import rows that are stored already")
    )
    parser.add_argument("--submit", action="store_true", help=_("leave the surveys for an analyst to accept"))
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> int:
    from django.db import OperationalError

    from fisheries.startup import setup_django

    options, content = options_from_args(args), _content(args.file)
    setup_django()
    from fisheries.surveys.services.importing import import_file

    try:
        outcome = import_file(
            content,
            args.file.name,
            options,
            site=args.site,
            keep_overlaps=args.keep_overlaps,
            accept=not args.submit,
        )
    except OperationalError as error:
        message = _(
            "Nothing was imported, because the database failed: {cause}. "
            "Check that it is running and that its disk has room, then try again."
        )
        raise InputError(message.format(cause=str(error).strip())) from error
    result = outcome.to_json()
    if args.json:
        print_json(result)
    else:
        print(_summary(args.file.name, result))
    return 0


def _content(path: Path) -> bytes:
    from fisheries.tables.limits import check_file_size

    try:
        check_file_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        message = _("{path} cannot be read: {cause}. Check the name of the file.")
        raise InputError(message.format(path=path, cause=error.strerror)) from None


def _summary(name: str, result: dict[str, Any]) -> str:
    data = result["data"]
    added, parts = data["added"], []
    if added["surveys"]:
        fish = ngettext("{count:,.0f} fish", "{count:,.0f} fish", added["fish"]).format(count=added["fish"])
        words = ngettext(
            "{fish} in {count:,} survey ({accepted:,} accepted)",
            "{fish} in {count:,} surveys ({accepted:,} accepted)",
            added["surveys"],
        )
        parts.append(words.format(fish=fish, count=added["surveys"], accepted=added["accepted"]))
    if landings := added["landings"]:
        parts.append(ngettext("{count:,} landing", "{count:,} landings", landings).format(count=landings))
    if parts:
        words = _("Imported {file} as import {number}: {added}.")
        head = words.format(file=name, number=data["batch"], added=listed(parts))
    else:
        head = _("Nothing was added from {file}.").format(file=name)
    severities = {"note": _("note"), "warning": _("warning"), "error": _("error")}
    remarks = [f"  {severities[one['severity']]}: {one['message']}" for one in result["findings"]]
    return "\n".join([head, *remarks])
