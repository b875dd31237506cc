"""Make or update a language's catalogue, and compile it.

Writes every text of Shoal to django.po in the data folder, keeping what is translated there. Translate
that file, run this again, and set SHOAL_LANGUAGE.
"""

import argparse
import importlib.util
import sys

from plugins.findings import InputError
from plugins.language import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("language", metavar="LANGUAGE", help=_("its code, such as fr, bn or pt-br"))


def run(args: argparse.Namespace) -> int:
    if importlib.util.find_spec("babel") is None:
        raise InputError(
            _("This needs Babel, of the extra shoal-fisheries[translate]. Run: pip install babel")
        )

    from fisheries.translation import catalogue, extraction

    outcome = catalogue.update(catalogue.language_code(args.language), extraction.texts())
    for line, fault in outcome.faults:
        print(f"{outcome.path}:{line}: {fault}", file=sys.stderr)
    print(_("Wrote {path}").format(path=outcome.path))
    counts = _("Texts translated: {done:,} of {total:,}.").format(
        done=outcome.translated, total=outcome.texts
    )
    if outcome.faults or outcome.unsure:
        left_out = _("Left out, so shown in English: {faulty:,} with a fault, and {fuzzy:,} marked fuzzy.")
        counts += " " + left_out.format(faulty=len(outcome.faults), fuzzy=outcome.unsure)
    print(counts)
    return 0
