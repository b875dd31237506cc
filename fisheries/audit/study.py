"""A study's figures as it printed them, read from a TOML file or a form."""

import difflib
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

import pandas as pd

from fisheries.tables import ReadError, ReadOptions, read
from plugins.findings import Finding, InputError
from plugins.language import _, gettext_noop
from plugins.quantities import STANDARD, Quantity, length, share

CM_A_UNIT = {gettext_noop("cm"): 1.0, gettext_noop("mm"): 0.1}
M_METHODS = ("pauly", "other")
# The keys of [published], each with the estimate that it stands for. Lengths are in the study's unit.
FIGURES: dict[str, Quantity] = {
    "fish": Quantity("fish", _("Fish measured")),
    "mean_weight_g": Quantity("mean_weight_g", _("Mean weight of a fish"), "g"),
    "lmax": STANDARD["lmax_cm"],
    **{name: STANDARD[name] for name in ("a", "b")},
    "mean_kn": Quantity("mean_kn", _("Mean relative condition, Kn")),
    "linf": STANDARD["linf_cm"],
    **{name: STANDARD[name] for name in ("winf_g", "k", "t0", "phi_prime")},
    "phi": Quantity("phi", _("Growth performance in weight, φ"), positive=False),
    "longevity": Quantity("longevity", _("Longevity"), "year"),
    "l50": STANDARD["l50_cm"],
    "lm": STANDARD["lm_cm"],
    "lopt": length("lopt_cm", _("Optimum length, Lopt")),
    **{name: STANDARD[name] for name in ("z", "m")},
    "f": Quantity("f", STANDARD["f"].label, "1/year", positive=False),
    "e": Quantity("e", STANDARD["e"].label, positive=False, minimum=-10, maximum=1),
    "u": Quantity("u", _("Share caught in a year, U"), positive=False, minimum=-10, maximum=10),
    "e_01": share("e_01", "E0.1"),
    "e_05": share("e_05", "E0.5"),
    "e_max": share("e_max", "Emax"),  # not translated
    **{name: STANDARD[name] for name in ("catch_kg", "biomass_kg", "msy_kg")},
}
_SETTING = (
    "citation",
    "species",
    "place",
    "length_unit",
    "temperature_c",
    "m_method",
    "lengths",
    "published",
)
_LARGEST, _SMALLEST = Decimal("1e15"), Decimal("1e-15")


@dataclass(frozen=True)
class Printed:
    """A figure in Shoal's units. `step` is one unit of its last printed digit."""

    value: float
    step: float
    text: str


@dataclass(frozen=True, eq=False)
class Study:
    """`figures` is by estimate name, and holds `temperature_c` too. `fish` is the study's own table."""

    citation: str
    species: str
    place: str
    length_unit: str
    m_method: str
    figures: Mapping[str, Printed]
    lengths_file: str = ""
    fish: pd.DataFrame | None = None
    findings: tuple[Finding, ...] = ()


def load(path: Path) -> Study:
    """A study file, with the length table that it names."""
    try:
        study = parse(path.read_bytes(), path.name)
    except OSError as error:
        message = _("{path} could not be read ({cause}). Check the path.")
        raise InputError(message.format(path=path, cause=error.strerror)) from None
    table = path.parent / study.lengths_file
    return with_lengths(study, table, table.name) if study.lengths_file else study


def with_lengths(study: Study, source: Path | bytes, name: str) -> Study:
    """The study with its own length table, which is in the study's unit unless it states another."""
    try:
        reading = read(source, name)
    except ReadError as question:
        if question.option != "length_unit":
            raise
        reading = read(source, name, ReadOptions.of({"length_unit": study.length_unit}))
    unread = tuple(finding for finding in reading.findings if finding.severity != "note")
    return replace(study, fish=reading.to_snapshot().fish, findings=(*study.findings, *unread))


def parse(content: bytes, name: str) -> Study:
    """Read a TOML file. Decimals keep their trailing zeros, which tell how a figure was rounded."""
    try:
        fields = tomllib.loads(content.decode("utf-8-sig"), parse_float=Decimal)
    except UnicodeDecodeError:
        raise InputError(_("{file} is not UTF-8 text. Save it as UTF-8.").format(file=name)) from None
    except (ValueError, RecursionError) as error:
        message = _(
            "{file} is not valid TOML: {cause}. Write one figure a line, as in k = 0.45, and quote text."
        )
        raise InputError(message.format(file=name, cause=error)) from None
    return from_fields(fields)


def from_fields(fields: Mapping[str, Any]) -> Study:
    unit, published = str(fields.get("length_unit", "")).lower(), fields.get("published")
    if unit not in CM_A_UNIT:
        raise InputError(_('The unit of the study\'s lengths is not stated. Add length_unit = "cm" or "mm".'))
    if not isinstance(published, Mapping) or not published.keys() & FIGURES.keys():
        message = _("There are no figures. Under [published], give any of: {names}.")
        raise InputError(message.format(names=", ".join(FIGURES)))
    m_method = str(fields.get("m_method", "")).lower()
    if m_method and m_method not in M_METHODS:
        message = _('m_method cannot be {value!r}. Give "pauly" or "other", or leave it out.')
        raise InputError(message.format(value=m_method))
    figures = {
        quantity.name: _printed(
            key, published[key], quantity, CM_A_UNIT[unit] if quantity.unit == "cm" else 1
        )
        for key, quantity in FIGURES.items()
        if key in published
    }
    temperature = fields.get("temperature_c", published.get("temperature_c"))
    if temperature is not None:
        figures["temperature_c"] = _printed("temperature_c", temperature, STANDARD["temperature_c"], 1)
    unread = [_unread(key, [*_SETTING]) for key in fields if key not in _SETTING]
    unread += [_unread(key, [*FIGURES]) for key in published if key not in (*FIGURES, "temperature_c")]
    citation, species, place, lengths = (
        str(fields.get(key, "")) for key in ("citation", "species", "place", "lengths")
    )
    return Study(citation, species, place, unit, m_method, figures, lengths, findings=tuple(unread))


def _printed(key: str, given: Any, quantity: Quantity, scale: float) -> Printed:
    try:
        exact = Decimal(str(given).strip().replace("−", "-"))
    except InvalidOperation:
        exact = Decimal("nan")
    if not exact.is_finite() or abs(exact) > _LARGEST or 0 < abs(exact) < _SMALLEST:
        message = _("{name} cannot be {value!r}. Give a number with a decimal point and no unit.")
        raise InputError(message.format(name=key, value=str(given)))
    value = float(exact) * scale
    if not quantity.allows(value):
        message = _("{name} cannot be {value}. Give a value {allowed}.")
        raise InputError(message.format(name=key, value=exact, allowed=quantity.allowed))
    step = 10.0 ** max(min(int(exact.as_tuple().exponent), 15), -30) * scale
    return Printed(value, step, f"{exact:f}")


def _unread(key: str, known: list[str]) -> Finding:
    if key in FIGURES:
        hint = _("Move it under [published].")
    elif near := difflib.get_close_matches(key.lower(), known, n=1):
        hint = _("If it means {name}, rename it.").format(name=near[0])
    else:
        hint = _("The audit reads: {names}.").format(names=", ".join(known))
    fact = _("{name!r} was not checked.").format(name=key)
    return Finding("figure-not-checked", "note", f"{fact} {hint}")
