"""Reads what is known of a fish besides its length. A fault here costs the value, not the fish."""

import numpy as np

from fisheries.tables.cells import Cells
from fisheries.tables.errors import ReadError
from fisheries.tables.layout import terms
from fisheries.tables.sieve import Sieve, factors
from fisheries.tables.text import fold, listed, quoted
from fisheries.tables.values.numbers import Numbers, missing_codes
from fisheries.tables.vocabulary import CM_IN, GRAMS_IN, UNSEXED, is_missing, sex_of, stage_of
from fisheries.tables.wording import term
from plugins.language import _


def measured(sieve: Sieve, role: str, *, zero: bool = False) -> Numbers:
    """A column of positive numbers, with NaN for missing-value codes and for what cannot be read."""
    numbers = sieve.numbers(role)
    coded = missing_codes(numbers.values)
    if (faulty := (numbers.unreadable | (coded & (numbers.values > 0))) & sieve.keep).any():
        sieve.log.warn(
            "unreadable-value",
            _("The {quantity} is not a usable number in {rows}. The rows were kept without it.").format(
                quantity=term(role), rows=sieve.where(faulty, role)
            ),
        )
    numbers.values[coded | ((numbers.values == 0) & (not zero))] = np.nan
    return numbers


def read_weights(
    sieve: Sieve, length_cm: np.ndarray, count: np.ndarray
) -> tuple[np.ndarray, Cells, np.ndarray]:
    """The weight of one fish as typed, its unit, and the weight in grams."""
    numbers, header = measured(sieve, "weight"), sieve.records.header("weight")
    typed = numbers.values
    weighed = sieve.keep & np.isfinite(typed)
    units = sieve.units("weight", numbers.units, weighed, sieve.options.weight_unit)
    if (unknown := weighed & ~units.filled & (length_cm > 0)).any():
        suggestion = "g" if np.median(100 * typed[unknown] / length_cm[unknown] ** 3) > 0.03 else "kg"
        raise ReadError(
            _("The weights under {header} have no unit. Beside the lengths they suggest {unit}.").format(
                header=quoted(header.text), unit=suggestion
            ),
            "weight_unit",
            ("g", "kg"),
            suggestion,
            then=_("To leave them unread, give --column weight= with no header."),
        )
    grams = (typed * factors(units, GRAMS_IN)).round(9)
    if (odd := weighed & np.isnan(grams) & units.filled).any():
        sieve.log.warn(
            "unreadable-value",
            _("The unit of weight is not known in {rows}. The rows were kept without it.").format(
                rows=sieve.where(odd)
            ),
        )
    pooled = weighed & (count > 1)
    if (
        pooled.any()
        and header.term
        and not header.words & terms.INDIVIDUAL
        and _are_sums(grams, length_cm, count, weighed)
    ):
        sieve.log.warn(
            "pooled-weights",
            _(
                "The weights in {rows} may each be of several fish together, and were left unread. If each "
                "is of one fish, give --column {argument}."
            ).format(rows=sieve.where(pooled), argument=quoted("weight=" + header.text)),
        )
        grams[pooled] = np.nan
    typed[np.isnan(grams)] = np.nan
    sieve.understood("weight_unit", units, np.isfinite(grams))
    return typed, units.where(np.isfinite(grams), Cells.constant("", len(grams))), grams


def _are_sums(grams: np.ndarray, length_cm: np.ndarray, count: np.ndarray, weighed: np.ndarray) -> bool:
    """True unless W/L³ is clearly steadier as it stands than divided by the count."""
    usable = weighed & (count > 0) & (length_cm > 0) & np.isfinite(grams)
    condition = np.log(grams[usable] / length_cm[usable] ** 3)
    return usable.sum() < 4 or not np.std(condition) < 0.8 * np.std(condition - np.log(count[usable]))


def side_measure(sieve: Sieve, role: str) -> np.ndarray:
    """Gonad weight in grams or mesh size in cm, left unread where it has no unit."""
    numbers = measured(sieve, role)
    present = sieve.keep & np.isfinite(numbers.values)
    table, given, flag = (
        (CM_IN, sieve.options.mesh_unit, "--mesh-unit")
        if role == "mesh"
        else (GRAMS_IN, sieve.options.weight_unit, "--weight-unit")
    )
    units = sieve.units(role, numbers.units, present, given if role == "mesh" else None)
    values = numbers.values * factors(units.renamed(lambda unit: unit or given or ""), table)
    if (present & np.isnan(values)).any():
        sieve.log.warn(
            "no-unit",
            _(
                "The {quantity} column has no unit, and was left unread. Put one in its header, or give "
                "{flag}."
            ).format(quantity=term(role), flag=flag),
        )
    return values.round(9)


def read_ages(sieve: Sieve) -> np.ndarray:
    named = sieve.records.header("age").words
    per_year = (
        12
        if named & {"months", "mois", "meses", "bulan"}
        else 365.25
        if named & {"days", "jours", "dias", "hari"}
        else 1
    )
    return measured(sieve, "age", zero=True).values / per_year


def read_temperatures(sieve: Sieve) -> np.ndarray:
    named = sieve.records.header("temperature").words
    values = sieve.numbers("temperature").values
    values = (values - 32) / 1.8 if named & {"f", "fahrenheit"} else values
    return np.where((values >= -2) & (values <= 45) & ("air" not in named or "suhu" in named), values, np.nan)


def read_sexes(sieve: Sieve) -> Cells:
    cells = sieve.records["sex"]
    labels = {fold(text) for text in cells.texts}
    # J is jantan beside B for betina, and H is hembra unless F is there too.
    special = {"j": "male" if "b" in labels else "", "h": "" if "f" in labels else "female"}
    sexes = cells.renamed(lambda text: special.get(fold(text), sex_of(text)))
    unknown = [
        text
        for text, sex in zip(cells.texts, sexes.texts, strict=True)
        if not (sex or is_missing(text) or fold(text) in UNSEXED)
    ]
    if unknown:
        sieve.log.note(
            "unknown-sex",
            _("Fish of sex {labels} were read as unsexed. Write F or M.").format(
                labels=listed(map(quoted, unknown))
            ),
        )
    return sexes


def read_stages(sieve: Sieve) -> tuple[Cells, Cells]:
    """Each maturity label as typed, and its stage."""
    typed = sieve.names("maturity").renamed(lambda text: "" if is_missing(text) else text)
    given = {fold(label): stage for label, stage in sieve.options.maturity.items()}
    stages = typed.renamed(lambda text: given.get(fold(text), stage_of(text)))
    pairs = zip(typed.texts, stages.texts, strict=True)
    if unknown := sorted({text for text, stage in pairs if text and not stage and fold(text) not in given}):
        sieve.log.warn(
            "unknown-maturity",
            # Translators: keep the five stages in English, since they are typed as they stand.
            _(
                "The maturity labels {labels} name no stage, so those fish have none. Match each with "
                "--maturity LABEL=STAGE, where the stage is immature, maturing, ripe, spent or resting."
            ).format(labels=listed(map(quoted, unknown))),
        )
    return typed, stages
