"""Describes analyses from what they declare: for `shoal plugins`, and as the reference page."""

import json
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

from plugins.analysis import Analysis
from plugins.formatting import listed, unit_name
from plugins.language import _

Entry = dict[str, Any]

_LIMITS = {
    # Translators: these four give an option's range, as in "number from 0 to 1".
    "exclusiveMinimum": _("above {limit:g}"),
    "minimum": _("from {limit:g}"),
    "maximum": _("to {limit:g}"),
    "exclusiveMaximum": _("below {limit:g}"),
}
_TYPES = {
    "boolean": _("true or false"),
    "integer": _("whole number"),
    "number": _("number"),
    "string": _("text"),
}
_PREFACE = _("""# Reference of analyses

`shoal plugins --markdown` prints this page. Set an option with `--set PLUGIN.OPTION=VALUE`, supply any
estimate with `--fix ESTIMATE=VALUE`, and give a table with `--table NAME=FILE`. An analysis that runs on
request also runs when one of its options is set or its table is given.
""")


def entry(analysis: Analysis) -> Entry:
    options = analysis.options.model_json_schema().get("properties", {})
    return {
        "name": analysis.name,
        "title": analysis.title,
        "version": analysis.version,
        "description": analysis.description,
        "references": list(analysis.references),
        "methods": list(analysis.methods),
        "by_default": analysis.by_default,
        "needs": list(analysis.needs),
        "provides": [
            {"name": each.name, "label": each.label, "unit": each.unit} for each in analysis.provides
        ],
        "options": [
            {
                "name": name,
                "values": _values(schema),
                "default": schema.get("default"),
                "about": ". ".join(filter(None, (schema.get("title"), schema.get("description")))),
            }
            for name, schema in options.items()
        ],
        "tables": [asdict(spec) for spec in (*analysis.tables, *analysis.optional_tables)],
    }


def as_list(entries: Sequence[Entry]) -> str:
    width = max(len(each["name"]) for each in entries)
    lines = [
        f"{each['name']:<{width}}  {each['version']:<5} {each['title']} ({_when(each)})" for each in entries
    ]
    return "\n".join([*lines, "", _("`shoal plugins PLUGIN` shows one's options, estimates and tables.")])


def as_text(entry: Entry) -> str:
    lines = [f"{entry['title']} ({entry['name']} {entry['version']}; {_when(entry)})", ""]
    lines += textwrap.wrap(entry["description"], 96)
    for header, rows in _tables(entry):
        lines += ["", f"{header[0]}:"]
        for name, *cells in rows:
            about = "; ".join(
                f"{label.lower()}: {cell}" for label, cell in zip(header[2:], cells[1:], strict=True) if cell
            )
            text = f"{name}: {cells[0]}" + (f" [{about}]" if about else "")
            lines += textwrap.wrap(text, 96, initial_indent="  ", subsequent_indent="      ")
    return "\n".join(lines)


def as_markdown(entries: Sequence[Entry]) -> str:
    overview = [[each["name"], f"[{each['title']}](#{each['name']})", _when(each)] for each in entries]
    parts = [_PREFACE, _markdown_table([_("Plugin"), _("Analysis"), _("Runs")], overview)]
    for each in entries:
        parts += [
            f"## {each['name']}\n",
            _("**{title}**, version {version}. {description}").format_map(each) + "\n",
        ]
        if each["needs"]:
            needs = listed(f"`{name}`" for name in each["needs"])
            parts.append(_("Needs {names}.").format(names=needs) + "\n")
        parts += [_markdown_table(header, rows) for header, rows in _tables(each)]
        if each["references"]:
            sources = "; ".join(source.rstrip(".") for source in each["references"])
            parts.append(_("Sources: {sources}.").format(sources=sources) + "\n")
    return "\n".join(parts)


def _when(entry: Entry) -> str:
    when = _("by default") if entry["by_default"] else _("on request")
    if len(entry["methods"]) == 1:
        return _("{when}, {method} method only").format(when=when, method=entry["methods"][0])
    return when


def _values(schema: dict[str, Any]) -> str:
    kind = next((each for each in schema.get("anyOf", ()) if each.get("type") != "null"), schema)
    if "enum" in kind:
        return listed(map(str, kind["enum"]), "or")
    limits = [words.format(limit=kind[key]) for key, words in _LIMITS.items() if key in kind]
    return " ".join([_TYPES.get(kind.get("type", ""), _TYPES["string"]), *limits])


def _tables(entry: Entry) -> list[tuple[list[str], list[list[str]]]]:
    """Headers and rows, each row a name, its meaning, and further facts."""
    options = [
        [each["name"], each["about"], each["values"], _default(each["default"])] for each in entry["options"]
    ]
    estimates = [[each["name"], each["label"], unit_name(each["unit"])] for each in entry["provides"]]
    tables = [
        ([_("Option"), _("Meaning"), _("Values"), _("Default")], options),
        ([_("Estimate"), _("Meaning"), _("Unit")], estimates),
    ]
    for spec in entry["tables"]:
        columns = [
            [each["name"], each["label"], each["kind"], _("yes") if each["required"] else _("no")]
            for each in spec["columns"]
        ]
        first = _("Column of the table {name}").format(name=spec["name"])
        tables.append(([first, _("Header"), _("Kind"), _("Required")], columns))
    return [(header, rows) for header, rows in tables if rows]


def _default(value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)


def _markdown_table(header: list[str], rows: Iterable[list[str]]) -> str:
    body = [[f"`{name}`", *(cell.replace("|", "\\|") for cell in cells)] for name, *cells in rows]
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *body))
