"""Reads the source for text that is not marked for translation, or is marked wrongly.

    python -m tests.fisheries.translation.marking [PATH ...]

A text that must stay in English, such as a header that the reader knows, has the comment `# not translated`
on its first line, or on the first line of a statement that holds it.
"""

import ast
import re
import sys
from pathlib import Path

from plugins.language import fields

ROOT = Path(__file__).resolve().parents[3]
EXEMPT = "# not translated"
# Each marking function, with the positions of its texts.
MARKS = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop"), (0,)),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), (0, 1)),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), (1,)),
}
# The texts of these, and logs, are for programmers.
_FOR_PROGRAMMERS = {
    "TypeError",
    "RuntimeError",
    "NotImplementedError",
    "AssertionError",
    "KeyError",
    "TypeVar",
}
# Matplotlib's own words.
_KEYWORDS = {"None", "axes fraction", "offset points", "lower left", "outside upper center"}
_LOG_LEVELS = {"debug", "info", "warning", "error", "exception"}
_TAG = re.compile(r"<[a-z§/][^<>]*(?:>|$)")
_PROSE = re.compile(r"(?<![\w.-])[A-Za-z][a-z]+,? +[a-z]{2,}\b|^[A-Z][a-z]{2,}(?:$|[ ,:])")


def sources(*paths):
    folders = [Path(path) for path in paths] or [ROOT / name for name in ("analyses", "plugins", "fisheries")]
    found = [file for each in folders for file in ([each] if each.is_file() else sorted(each.rglob("*.py")))]
    return [file for file in found if "migrations" not in file.parts]


def unmarked(source):
    """(line, text) of each string that reads as prose and is not marked."""
    lines, found = source.splitlines(), []

    def visit(node):
        if hasattr(node, "lineno") and EXEMPT in lines[node.lineno - 1]:
            return
        if _is_not_for_users(node):
            return
        if isinstance(node, ast.JoinedStr):
            text = "§".join(part.value for part in node.values if isinstance(part, ast.Constant))
            if _is_prose(text) or re.search(r"(?:^|§) [a-z]{3,}\b", _TAG.sub("", text)):
                found.append((node.lineno, text))
            children = [part for part in node.values if not isinstance(part, ast.Constant)]
        elif isinstance(node, ast.Constant):
            if isinstance(node.value, str) and _is_prose(node.value):
                found.append((node.lineno, node.value))
            children = []
        elif _name(node) in MARKS:
            children = [each for each in node.args if not isinstance(each, ast.Constant)]
        elif _name(node) == "CannotEstimate":
            children = [each for each in ast.iter_child_nodes(node) if not isinstance(each, ast.Constant)]
        else:
            children = [child for name, child in _fields(node) if name not in ("annotation", "returns")]
        for child in children:
            visit(child)

    visit(ast.parse(source))
    return found


def mismarked(source):
    """(line, fault) of each mark that would fail, or lose a value, when it is used."""
    tree, found = ast.parse(source), []
    formatted = {
        id(node.func.value): node
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "format"
    }
    for node in ast.walk(tree):
        if _name(node) in MARKS:
            texts = [node.args[index] for index in MARKS[_name(node)]]
            found += [(node.lineno, fault) for fault in _faults(texts, formatted.get(id(node)))]
        elif _name(node) == "CannotEstimate" and node.keywords:
            found += [(node.lineno, fault) for fault in _faults(node.args[1:], node)]
        elif isinstance(node, ast.FunctionDef) and _rebinds_its_mark(node):
            found.append((node.lineno, "`_` is both called and assigned"))
    return found


def _faults(texts, filling):
    if any(isinstance(text, ast.JoinedStr | ast.BinOp | ast.IfExp) for text in texts):
        yield "the text is built before it is looked up"
    if not all(isinstance(text, ast.Constant) for text in texts):
        return
    named = {fields(text.value) for text in texts}
    if len(named) > 1 or None in named:
        yield "the forms name different fields, or a brace is unmatched"
        return
    names = {name for name, _spec, _how in named.pop()}
    if not all(name.isidentifier() for name in names):
        yield "a field has no plain name"
    given = {keyword.arg for keyword in filling.keywords} if filling else None
    if given is not None and None not in given and given != names:
        yield f"the text names {sorted(names)}, and is given {sorted(given)}"


def _rebinds_its_mark(function):
    scopes = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
    inner = [node for node in ast.walk(function) if isinstance(node, scopes)]
    in_inner = {id(node) for scope in inner for node in ast.walk(scope)}

    def clash(scope, leave_out):
        nodes = list(ast.walk(scope))
        assigned = any(
            isinstance(node, ast.Name) and node.id == "_" and isinstance(node.ctx, ast.Store)
            for node in nodes
            if id(node) not in leave_out
        )
        return assigned and any(_name(node) == "_" for node in nodes)

    return clash(function, in_inner) or any(clash(scope, ()) for scope in inner)


def _is_prose(text):
    return text not in _KEYWORDS and _PROSE.search(_TAG.sub("", text))


def _is_not_for_users(node):
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
        return True
    if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") in ("references", "__all__"):
        return True
    logged = isinstance(node, ast.Call) and getattr(node.func, "attr", "") in _LOG_LEVELS
    return _name(node) in _FOR_PROGRAMMERS or (logged and getattr(node.func.value, "id", "") == "log")


def _name(node):
    return getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""


def _fields(node):
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST):
                yield name, child


if __name__ == "__main__":
    for path in sources(*sys.argv[1:]):
        source = path.read_text(encoding="utf-8")
        for line, text in sorted(unmarked(source) + mismarked(source)):
            print(f"{path}:{line}: {text[:90]!r}")
