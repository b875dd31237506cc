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
from plugins.language import _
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
        if name not in self.analyses:
            fault = _("There is no analysis named {name!r}.").format(name=name)
            raise _unknown(name, self.analyses, fault, _("`shoal plugins` lists them."))
        return self.analyses[name]

    def check(self, request: Request) -> dict[str, Options]:
        """Every analysis's options, typed. Raises InputError for what no analysis can take."""
        for name in (*request.options, *request.run, *request.skip):
            self.named(name)
        for name in request.run:
            if request.method not in self.analyses[name].methods:
                needed = self.analyses[name].methods[0]
                message = _("{name} is not part of the {method} method. Use --method {needed}.")
                raise InputError(message.format(name=name, method=request.method, needed=needed))
        self.check_supplied(request.supplied)
        return {
            name: _typed_options(analysis, request.options.get(name, {}))
            for name, analysis in self.analyses.items()
        }

    def check_supplied(self, supplied: Mapping[str, Supplied]) -> None:
        """Raises InputError for an unknown estimate, or a value that it cannot have."""
        for name, given in supplied.items():
            if name not in self.quantities:
                fault = _("There is no estimate named {name!r}.").format(name=name)
                raise _unknown(name, self.quantities, fault, _("`shoal plugins PLUGIN` lists each one's."))
            quantity = self.quantities[name]
            if not quantity.allows(given.value):
                message = _("{name} cannot be {value:g}. Give a value {allowed}.")
                raise InputError(message.format(name=name, value=given.value, allowed=quantity.allowed))


def discover() -> Registry:
    """Load the built-in plugins and those of the entry point group `shoal`. A broken one fails alone."""
    analyses: dict[str, Analysis] = {}
    problems = []
    for label, load_plugin in _plugins():
        try:
            for analysis in _analyses_of(label, load_plugin()):
                if analyses.setdefault(analysis.name, analysis) is not analysis:
                    clash = _("another plugin already has an analysis named {name!r}")
                    raise ValueError(clash.format(name=analysis.name))
        except Exception as error:
            message = _("The plugin {name} could not be loaded ({error}). Upgrade or uninstall it.")
            problems.append(Finding("plugin-not-loaded", "error", message.format(name=label, error=error)))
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
            raise ValueError(_("an analysis needs a title, a version, and a name of letters, digits and _"))
        analysis.options()  # every option has a default
    return found


def _unknown(name: str, known: Iterable[str], fault: str, cure: str) -> InputError:
    near = difflib.get_close_matches(name.lower(), list(known), n=1)
    return InputError(" ".join([fault, *(_("Did you mean {name}?").format(name=one) for one in near), cure]))


def _typed_options(analysis: Analysis, given: Mapping[str, object]) -> Options:
    fields = analysis.options.model_fields
    for option in given:
        if option not in fields:
            fault = _("There is no {plugin} option named {name!r}.").format(plugin=analysis.name, name=option)
            cure = _("It has: {names}.").format(names=", ".join(fields)) if fields else _("It has: none.")
            raise _unknown(option, fields, fault, cure)
    try:
        return analysis.options.model_validate(given)
    except ValidationError as error:
        raise InputError(explain(error, analysis.name)) from None


def explain(error: ValidationError, prefix: str = "", names: Mapping[str, str] | None = None) -> str:
    """A validation error in one line a fault, naming the field and the value.

    names: what to call a field, such as the flag that sets it.
    """
    lines = []
    for fault in error.errors():
        where = ".".join(str(part) for part in (prefix, *fault["loc"]) if part != "")
        where = (names or {}).get(where, where)
        if fault["loc"] and fault["type"] != "missing":
            where = _("{name} cannot be {value!r}").format(name=where, value=fault["input"])
        reason = fault["msg"].removeprefix("Value error, ").rstrip(".")  # not translated
        lines.append(f"{where}: {reason}." if where else f"{reason}.")
    return "\n".join(lines)
