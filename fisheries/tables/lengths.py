"""Reads the lengths of records: their classes, unit and type."""

from dataclasses import dataclass

import numpy as np

from fisheries.tables.cells import Cells
from fisheries.tables.errors import ReadError
from fisheries.tables.sieve import Sieve, factors
from fisheries.tables.text import listed, quoted
from fisheries.tables.values.classes import Span, class_width, parse_span, span_classes
from fisheries.tables.values.numbers import missing_codes
from fisheries.tables.vocabulary import CM_IN, GRAMS_IN, length_type_of
from fisheries.tables.wording import term
from plugins.language import _, ngettext

_TABLES = ("table", "table-turned")
_USUAL_CONDITION = 1.0  # Fulton's K, 100 g / cm³, of a fish of ordinary shape


@dataclass(frozen=True)
class Lengths:
    typed: np.ndarray
    cm: np.ndarray
    width_cm: np.ndarray
    units: Cells
    types: Cells


def read_lengths(sieve: Sieve) -> Lengths:
    records = sieve.records
    numbers = sieve.numbers("length")
    spans = _spans(sieve, numbers.values)
    if (
        spans.filled.sum() < len(records) / 2 and "count" not in records.fields
    ):  # among single fish, a range is a slip
        spans = Cells.constant("", len(records))
    ranged = spans.filled
    typed, widths = numbers.values.copy(), np.zeros(len(records))
    sieve.drop(numbers.unreadable & ~ranged, "unreadable-length", "length")
    coded = missing_codes(typed, each_once="count" not in records.fields)
    sieve.drop((np.isnan(typed) | coded) & ~ranged, "no-length", "length")
    edges = np.searchsorted(records.block, np.arange(len(records.blocks) + 1))
    for block, start, stop in zip(records.blocks, edges, edges[1:], strict=False):
        places = start + np.flatnonzero(sieve.keep[start:stop])
        if ranged[places].any():
            _from_spans(sieve, spans, places[ranged[places]], typed, widths)
            widths[places[~ranged[places]]] = widths[places].max() * (block.plan.layout in _TABLES)
        elif places.size:
            _from_labels(sieve, block.plan.layout, places, typed, widths)
    in_cells = numbers.units.otherwise(spans.renamed(lambda text: (parse_span(text) or Span(0, 0)).unit))
    units = _units(sieve, in_cells, typed, ranged)
    scale = factors(units, CM_IN)
    sieve.drop(
        np.isnan(scale), "unknown-unit", "length_unit" if "length_unit" in records.fields else "length"
    )
    sieve.understood("length_unit", units, sieve.keep)
    return Lengths(
        typed, (typed * scale).round(9), (widths * scale).round(9), units, _types(sieve, numbers.length_types)
    )


def _spans(sieve: Sieve, values: np.ndarray) -> Cells:
    """The text of each length that is a range, in one cell or two. Else blank."""
    cells, upper = sieve.records["length"], sieve.records["length_upper"]
    if upper.filled.any():
        cells = Cells.combine(lambda low, high: f"{low}-{high}" if high else f"{low}+", cells, upper).where(
            np.isin(sieve.records.block, sieve.records.block[upper.filled]), cells
        )
    elif not np.isnan(values).any():
        return Cells.constant("", len(values))
    return cells.renamed(
        lambda text: text if not text.replace(".", "").isdecimal() and parse_span(text) else ""
    )


def _from_spans(
    sieve: Sieve, spans: Cells, places: np.ndarray, typed: np.ndarray, widths: np.ndarray
) -> None:
    cells = spans.take(places)
    parsed = [parse_span(text) or Span(0, 0) for text in cells.texts]
    plain = typed[
        np.isfinite(typed)
        & sieve.keep
        & ~spans.filled
        & (sieve.records.block == sieve.records.block[places[0]])
    ]
    classes = span_classes(parsed, from_lower=sieve.options.classes == "lower")
    open_ends = [text for text, span in zip(cells.texts, parsed, strict=True) if np.isinf(span[:2]).any()]
    if plain.size and len(open_ends) == len(parsed):  # 10, 12, 14+
        step = (
            class_width(plain)
            if sieve.records.blocks[sieve.records.block[places[0]]].plan.layout in _TABLES
            else 0
        )
        classes = {s: (s.low if np.isfinite(s.low) else max(s.high - step, s.high / 2), step) for s in parsed}
    typed[places], widths[places] = np.array([classes[span] for span in parsed])[cells.codes].T
    sieve.log.understood["classes"] = "ranges"
    if open_ends:
        sieve.log.warn(
            "open-class",
            ngettext(
                "{classes} has an open end, and was read as one class like its neighbours. Give the real "
                "lengths if they reach further.",
                "{classes} have open ends, and were each read as one class like its neighbours. Give the "
                "real lengths if they reach further.",
                len(open_ends),
            ).format(classes=listed(map(quoted, open_ends))),
        )


def _from_labels(
    sieve: Sieve, layout: str, places: np.ndarray, typed: np.ndarray, widths: np.ndarray
) -> None:
    """Single numbers are classes in a table, or where a header or the user says so."""
    stated = sieve.records["bound"][places[0]]
    if layout in ("fish", "length-columns") and stated == "mid":  # ML is also mantle length
        stated = ""
    if layout not in _TABLES and not stated and not sieve.options.classes:
        return
    width = class_width(typed[places])
    bound = sieve.options.classes or (stated if stated in ("mid", "lower", "upper") else "")
    if not bound:
        bound = "lower" if typed[places].min() == 0 else "mid"
        message = (
            _(
                "The file does not say what its class labels are, and they were read as lower limits of "
                "classes {width:g} wide. If that is wrong, give --classes mid."
            )
            if bound == "lower"
            else _(
                "The file does not say what its class labels are, and they were read as midpoints of "
                "classes {width:g} wide. If that is wrong, give --classes lower."
            )
        )
        sieve.log.note("classes-assumed", message.format(width=width))
    if bound != "mid" and not width:
        raise ReadError(
            _(
                "There is only one length class, so its width is not known. Write it as a range, such as "
                "10-12."
            )
        )
    steps = np.diff(np.unique(typed[places])) / width if width else np.zeros(0)
    if (np.abs(steps - steps.round()) > 0.02).any():
        sieve.log.warn(
            "uneven-classes",
            _(
                "The length classes are not evenly spaced, and were read as {width:g} wide. Look for a "
                "mistyped label, or write the classes as ranges."
            ).format(width=width),
        )
    typed[places] += {"mid": 0, "lower": width / 2, "upper": -width / 2}[bound]
    widths[places] = width
    sieve.log.understood["classes"] = bound


def _units(sieve: Sieve, in_cells: Cells, typed: np.ndarray, ranged: np.ndarray) -> Cells:
    on_classes = set(in_cells.take(np.flatnonzero(ranged)).texts) - {""}
    if (
        len(on_classes) == 1 and not sieve.records["length_stated"].filled.any()
    ):  # written on one class for all
        in_cells = in_cells.otherwise(Cells.constant(on_classes.pop(), len(typed)))
    units = sieve.units("length", in_cells, sieve.keep, sieve.options.length_unit)
    unknown = sieve.keep & ~units.filled
    if not unknown.any():
        return units
    weights = sieve.numbers("weight")
    weight_units = sieve.units("weight", weights.units, weights.values > 0, sieve.options.weight_unit)
    suggestion = _likely_unit(
        typed[unknown], (weights.values * factors(weight_units, GRAMS_IN | {"": 1.0}))[unknown]
    )
    if (sieve.keep & ~unknown).any():
        lack = _("The lengths in {rows} have no unit.").format(rows=sieve.where(unknown))
    elif name := sieve.records.header("length").text:
        lack = _("The lengths under {header} have no unit.").format(header=quoted(name))
    else:
        lack = _("The lengths have no unit.")
    hint = _("They run from {least:g} to {most:g}, which suggests {unit}.").format(
        least=typed[unknown].min(), most=typed[unknown].max(), unit=suggestion
    )
    also = (weights.values > 0) & ~weight_units.filled
    raise ReadError(
        f"{lack} {hint}",
        "length_unit",
        ("cm", "mm"),
        suggestion,
        then=_("The weights have none either: add --weight-unit g or --weight-unit kg.")
        if also.any()
        else "",
    )


def _likely_unit(lengths: np.ndarray, grams: np.ndarray) -> str:
    weighed = (grams > 0) & (lengths > 0)
    if weighed.any():
        condition = np.median(100 * grams[weighed] / lengths[weighed] ** 3)
        if condition > _USUAL_CONDITION / 30:
            return "cm"
        return "mm" if (lengths % 1 == 0).mean() > 0.9 or np.median(lengths) > 100 else "cm"
    return "mm" if np.median(lengths) > 80 else "cm"


def _types(sieve: Sieve, in_cells: Cells) -> Cells:
    records, wanted = sieve.records, sieve.options.length_type
    types = in_cells.otherwise(records["length_type"].renamed(length_type_of))
    types = types.otherwise(records["type_stated"].renamed(length_type_of))
    if wanted:
        others = sieve.keep & types.map(lambda kind: kind not in ("", wanted))
        found = sorted(set(types.take(np.flatnonzero(others)).texts))
        if others.any() and (others == sieve.keep).all():
            raise ReadError(
                _("The file has {types} lengths, not {wanted_type} lengths.").format(
                    types=listed(map(term, found)), wanted_type=term(wanted)
                ),
                "length_type",
                found,
                found[0],
            )
        if others.any():
            sieve.log.warn(
                "other-length-type",
                _("Left out the {types} lengths: {rows}.").format(
                    types=listed(map(term, found)), rows=sieve.where(others)
                ),
            )
        sieve.keep &= ~others
        types = Cells.constant(wanted, len(types))
    sieve.understood("length_type", types, sieve.keep)
    if "," in sieve.log.understood.get("length_type", ""):
        sieve.log.warn(
            "mixed-length-types",
            _(
                "The lengths are of several types ({types}), which cannot be assessed together. Choose one "
                "with --length-type, or import them and give the stock a conversion."
            ).format(types=sieve.log.understood["length_type"]),
        )
    return types
