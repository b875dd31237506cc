"""List the analyses, or describe one: its options, estimates and tables."""

import argparse

from plugins.language import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="PLUGIN", help=_("the analysis to describe"))
    form = parser.add_mutually_exclusive_group().add_argument
    form("--json", action="store_true", help=_("print everything as JSON"))
    form("--markdown", action="store_true", help=_("print the reference page"))


def run(args: argparse.Namespace) -> int:
    import sys

    from fisheries.cli.output import print_json
    from plugins import reference, registry

    installed = registry.load()
    chosen = [installed.named(args.name)] if args.name else list(installed.analyses.values())
    entries = [reference.entry(analysis) for analysis in chosen]
    if args.json:
        print_json({"plugins": entries, "findings": [problem.to_json() for problem in installed.problems]})
    elif args.markdown:
        print(reference.as_markdown(entries), end="")
    else:
        print(reference.as_text(entries[0]) if args.name else reference.as_list(entries))
    for problem in installed.problems:
        print(f"shoal: {problem.message}", file=sys.stderr)
    return 0
