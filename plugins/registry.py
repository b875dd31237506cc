"""Finds the installed analyses, and checks a request against them."""

import difflib
import functools
import importlib
import pkgutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from importlib.metadata import entry_points

import pluggy
from pydantic import ValidationError

from plugins import builtin, hookspecs
from plugins.analysis import Analysis, Options
from plugins.findings import Finding, InputError
from plugins.quantities import STANDARD, Quantity
from plugins.request import Request
from plugins.stock import Supplied
from plugins.tablespecs import TableSpec


@dataclass(frozen=True)
class Registry:
    """Analyses by name, in report order. `problems` tells of plugins that could not be loaded."""

    analyses: Mapping[str, Analysis]
    problems: tuple[Finding, ...] = ()

    @classmethod
    def of(cls, analyses: Iterable[Analysis], problems: Iterable[Finding] = ()) -> "Registry":
        ordered = sorted(analyses, key=lambda analysis: (analysis.position, analysis.name))
        return cls({analysis.name: analysis for analysis in ordered}, tuple(problems))

    @functools.cached_property
    def quantities(self) -> dict[str, Quantity]:
        """Every estimate that can be computed or supplied."""
        found = dict(STANDARD)
        for analysis in self.analyses.values():
            for quantity in analysis.provides:
                found.setdefault(quantity.name, quantity)
        return found

    @functools.cached_property
    def tables(self) -> dict[str, TableSpec]:
        """Every table that an analysis needs or can use."""
        return {
            spec.name: spec
            for analysis in self.analyses.values()
            for spec in (*analysis.tables, *analysis.optional_tables)
        }

    def named(self, name: str) -> Analysis:
        """Raises InputError for a name that no analysis has."""
        _require(name, self.analyses, "analysis", "`shoal plugins` lists them")
        return self.analyses[name]

    def check(self, request: Request) -> dict[str, Options]:
        """Every analysis's options, typed. Raises InputError for what no analysis can take."""
        for name in (*request.options, *request.run, *request.skip):
            self.named(name)
        for name in request.run:
            if request.method not in self.analyses[name].methods:
                needed = self.analyses[name].methods[0]
                raise InputError(f"{name} is not part of the {request.method} method. Use --method {needed}.")
        self.check_supplied(request.supplied)
        return {
            name: _typed_options(analysis, request.options.get(name, {}))
            for name, analysis in self.analyses.items()
        }

    def check_supplied(self, supplied: Mapping[str, Supplied]) -> None:
        """Raises InputError for an unknown estimate, or a value that it cannot have."""
        for name, given in supplied.items():
            _require(name, self.quantities, "estimate", "`shoal plugins PLUGIN` lists each one's")
            quantity = self.quantities[name]
            if not quantity.allows(given.value):
                raise InputError(f"{name} cannot be {given.value:g}. Give a value {quantity.allowed}.")


def discover() -> Registry:
    """Load the built-in plugins and those of the entry point group `shoal`. A broken one fails alone."""
    analyses: dict[str, Analysis] = {}
    problems = []
    for label, load_plugin in _plugins():
        try:
            for analysis in _analyses_of(label, load_plugin()):
                if analyses.setdefault(analysis.name, analysis) is not analysis:
                    raise ValueError(f"another plugin already has an analysis named {analysis.name!r}")
        except Exception as error:
            message = f"The plugin {label} could not be loaded ({error}). Upgrade or uninstall it."
            problems.append(Finding("plugin-not-loaded", "error", message))
    return Registry.of(analyses.values(), problems)


@functools.cache
def load() -> Registry:
    """`discover`, once a process."""
    return discover()


def _plugins() -> Iterator[tuple[str, Callable[[], object]]]:
    for module in pkgutil.iter_modules(builtin.__path__):
        if not module.name.startswith("_"):
            path = f"{builtin.__name__}.{module.name}"
            yield path, functools.partial(importlib.import_module, path)
    for point in sorted(entry_points(group="shoal"), key=lambda point: point.name):
        yield point.name, point.load


def _analyses_of(label: str, plugin: object) -> list[Analysis]:
    manager = pluggy.PluginManager("shoal")
    manager.add_hookspecs(hookspecs)
    manager.register(plugin, label)
    manager.check_pending()
    found = [analysis for answer in manager.hook.shoal_analyses() for analysis in answer]
    for analysis in found:
        if not isinstance(analysis, Analysis):
            raise TypeError(f"{analysis!r} is not an instance of plugins.analysis.Analysis")
        if not (analysis.name.isidentifier() and analysis.title and analysis.version):
            raise ValueError("an analysis needs a title, a version, and a name of letters, digits and _")
        analysis.options()  # every option has a default
    return found


def _require(name: str, known: Iterable[str], kind: str, cure: str) -> None:
    if name not in known:
        near = difflib.get_close_matches(name.lower(), list(known), n=1)
        hint = f"Did you mean {near[0]}? " if near else ""
        raise InputError(f"There is no {kind} named {name!r}. {hint}{cure}.")


def _typed_options(analysis: Analysis, given: Mapping[str, object]) -> Options:
    fields = analysis.options.model_fields
    for option in given:
        _require(option, fields, f"{analysis.name} option", f"It has: {', '.join(fields) or 'none'}")
    try:
        return analysis.options.model_validate(given)
    except ValidationError as error:
        raise InputError(explain(error, analysis.name)) from None


def explain(error: ValidationError, prefix: str = "") -> str:
    """A validation error in one line a fault, naming the field and the value."""
    lines = []
    for fault in error.errors():
        where = ".".join(str(part) for part in (prefix, *fault["loc"]) if part != "")
        value = f" cannot be {fault['input']!r}" if fault["loc"] and fault["type"] != "missing" else ""
        reason = fault["msg"].removeprefix("Value error, ").rstrip(".")
        lines.append(f"{where}{value}: {reason}." if where else f"{reason}.")
    return "\n".join(lines)
