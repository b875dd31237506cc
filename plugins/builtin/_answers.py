"""The answer to a question about the stock, as a table shows it."""

from plugins.formatting import chance
from plugins.language import pgettext

_ANSWERS = {
    "yes": pgettext("answer", "yes"),
    "no": pgettext("answer", "no"),
    "uncertain": pgettext("answer", "uncertain"),
    "unknown": pgettext("answer", "unknown"),
}


def answer_in_words(answer: str, probability: float | None = None) -> str:
    return _ANSWERS[answer] + ("" if probability is None else f" ({chance(probability)})")


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it keeps the other capitals, which some languages need."""
    return text[:1].upper() + text[1:]
