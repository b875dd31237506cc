"""Numbers and lists in words, the same in findings, the terminal and the pages."""

import math
from collections.abc import Iterable

from plugins.language import _


def number(value: float | None, digits: int = 3) -> str:
    """To `digits` significant figures, with every figure before the point kept; "–" for none."""
    if value is None or not math.isfinite(value):
        return "–"
    if value == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    if not -7 <= magnitude <= 14:
        return f"{value:.{digits}g}"
    return f"{value:,.{max(digits - 1 - magnitude, 0)}f}"


def percent(share: float | None) -> str:
    return "–" if share is None or not math.isfinite(share) else f"{share:.0%}"


def chance(probability: float | None) -> str:
    """A probability from draws, which never claims certainty."""
    if probability is not None and probability > 0.99:
        return _("over 99%")
    if probability is not None and probability < 0.01:
        return _("under 1%")
    return percent(probability)


def listed(items: Iterable[str], last: str = "and") -> str:
    """Join as "a, b and c", or with another `last` word, such as "or"."""
    words = list(items)
    if len(words) < 2:
        return "".join(words)
    patterns = {"and": _("{others} and {final}"), "or": _("{others} or {final}")}
    others = ", ".join(words[:-1])
    if last in patterns:
        return patterns[last].format(others=others, final=words[-1])
    return f"{others} {last} {words[-1]}"


def counted(count: float, singular: str, plural: str = "") -> str:
    """A count with its noun, in English only: "1 month", "1,200 months". To translate, use `ngettext`."""
    return f"{count:,.0f} {singular if round(count) == 1 else plural or singular + 's'}"
