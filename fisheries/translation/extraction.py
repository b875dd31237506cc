"""Finds every marked text in the installed Shoal and in its outside plugins."""

import ast
import importlib.util
import re
from collections.abc import Iterator
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.translation.template import templatize

from fisheries.cli import commands
from plugins.findings import InputError
from plugins.language import _

_PACKAGE = Path(__file__).resolve().parents[1]
# Templates lie inside the package in a wheel, and beside it in a checkout.
_TEMPLATES = (_PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent) / "templates"
_COMMANDS = _PACKAGE / "cli" / "commands"
_OWN = ("analyses", "plugins", "fisheries")
_NOTE = "Translators:"  # not translated
# Each marking function, with what its leading arguments are.
_MARKS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop"), ("english",)),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), ("english", "plural")),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), ("context", "english")),
    **dict.fromkeys(("npgettext", "npgettext_lazy"), ("context", "english", "plural")),
    "CannotEstimate": ("code", "english"),
}
_STRING = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_TEMPLATE_CALL = re.compile(rf"\b(n?p?gettext|_)\(({_STRING}(?:, {_STRING})*)")


class Text(NamedTuple):
    """One use of a text. `note` is the source's remark to translators."""

    english: str
    path: str
    line: int
    plural: str | None = None
    context: str | None = None
    note: str = ""


def texts() -> Iterator[Text]:
    """In the order of the source, so that texts that are shown together lie together."""
    outside = sorted({point.module.partition(".")[0] for point in entry_points(group="shoal")} - {*_OWN})
    for name in (*_OWN, *outside):
        for file, path in _modules(name):
            try:
                source = importlib.util.decode_source(file.read_bytes())
                if file.parent == _COMMANDS and not file.name.startswith("_"):
                    yield from _help(source, path)
                yield from in_python(source, path)
            except (OSError, SyntaxError, UnicodeError) as error:
                message = _("{path} cannot be read ({cause}). Install its package again, or uninstall it.")
                raise InputError(message.format(path=file, cause=error)) from None
    for file in sorted(_TEMPLATES.rglob("*")):
        if file.suffix in (".html", ".js", ".txt"):
            yield from in_template(file.read_text("utf-8"), file.relative_to(_TEMPLATES.parent).as_posix())


def in_python(source: str, path: str) -> list[Text]:
    lines, found = source.split("\n"), []
    nodes: list[tuple[ast.AST, ast.stmt]] = [(node, node) for node in ast.parse(source).body]
    calls = []
    while nodes:
        node, statement = nodes.pop()
        statement = node if isinstance(node, ast.stmt) else statement
        if isinstance(node, ast.Call):
            calls.append((node, statement))
        nodes += [(child, statement) for child in ast.iter_child_nodes(node)]
    for call, statement in sorted(calls, key=lambda each: (each[0].lineno, each[0].col_offset)):
        roles = _MARKS.get(getattr(call.func, "id", None) or getattr(call.func, "attr", ""), ())
        arguments = dict(zip(roles, call.args, strict=False))
        arguments.pop("code", None)
        given = {role: getattr(argument, "value", None) for role, argument in arguments.items()}
        if given.get("english") and all(isinstance(each, str) for each in given.values()):
            starts = (arguments["english"].lineno, call.lineno, statement.lineno)
            note = next(filter(None, (_note(lines, start) for start in starts)), "")
            found.append(_text(given, path, call.lineno, note))
    return found


def in_template(source: str, path: str) -> list[Text]:
    """Django blanks all but the marks, which it writes as calls, and keeps each on its line."""
    blanked, found = templatize(source), []
    lines = blanked.split("\n")
    for call in _TEMPLATE_CALL.finditer(blanked):
        line = blanked.count("\n", 0, call.start()) + 1
        given = dict(zip(_MARKS[call[1]], ast.literal_eval(f"[{call[2]}]"), strict=False))
        note = re.search(rf"# *({_NOTE}.*)", lines[line - 2]) if line > 1 else None
        if given.get("english"):
            found.append(_text(given, path, line, note[1].strip() if note else ""))
    return found


def _text(given: dict[str, Any], path: str, line: int, note: str) -> Text:
    return Text(given["english"], path, line, given.get("plural"), given.get("context"), note)


def _help(source: str, path: str) -> list[Text]:
    return [Text(each, path, 1) for each in commands.paragraphs(ast.get_docstring(ast.parse(source)) or "")]


def _note(lines: list[str], line: int) -> str:
    """The remark to translators in the comment that ends just above a line."""
    above = []
    while line > 1 and lines[line - 2].lstrip().startswith("#"):
        line -= 1
        above.append(lines[line - 1].lstrip("# "))
        if above[-1].startswith(_NOTE):
            return " ".join(reversed(above))
    return ""


def _modules(name: str) -> Iterator[tuple[Path, str]]:
    """The source files of a top-level package or module, each with its path from there. None is imported."""
    spec = importlib.util.find_spec(name)
    if spec and spec.submodule_search_locations:
        for folder in map(Path, spec.submodule_search_locations):
            for file in sorted(folder.rglob("*.py")):
                if "migrations" not in (inside := file.relative_to(folder)).parts:
                    yield file, f"{name}/{inside.as_posix()}"
    elif spec and spec.origin and spec.origin.endswith(".py"):
        yield Path(spec.origin), f"{name}.py"
