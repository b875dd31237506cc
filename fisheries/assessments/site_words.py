"""Rewords a result for the site. Analyses name the command's flags as cures; pages name their controls."""

import re
from collections.abc import Callable

from django.utils.translation import gettext as _

from fisheries.reports.words import Json
from plugins import registry
from plugins.formatting import listed

_FIX = r"--fix (\w+)=(?:VALUE|…)"


def on_the_site(result: Json) -> Json:
    """A copy for showing. What is stored, exported and served by the API keeps its words."""
    findings = [finding | {"message": reworded(finding["message"])} for finding in result["findings"]]
    explanation = [reworded(sentence) for sentence in result["status"].get("explanation", [])]
    return {**result, "findings": findings, "status": result["status"] | {"explanation": explanation}}


def reworded(message: str) -> str:
    rules: dict[str, str | Callable[[re.Match[str]], str]] = {
        rf"{_FIX}(?: {_FIX})*": _supplied,
        r"(?:give|[Uu]se) --method (\w+)": _method,
        r"--table \w+=FILE": _("the stock's “Other data”"),
        r"(?:--set )?\b([a-z_]+)\.([a-z_0-9]+)\b(?:=(?:\w+|…))?": _option,
        r", or give --(?:catch-kg|date)\b": "",
        r" \(--length-unit, --weight-unit\)": "",
    }
    for pattern, words in rules.items():
        message = re.sub(pattern, words, message)
    return message


def _supplied(flags: re.Match[str]) -> str:
    quantities = registry.load().quantities
    names = re.findall(_FIX, flags[0])
    labels = [f"“{quantities[name].label if name in quantities else name}”" for name in names]
    return _("%s under the run's supplied estimates") % listed(labels)


def _method(flag: re.Match[str]) -> str:
    wording = _("Run the %s method") if flag[0][0].isupper() else _("run the %s method")
    return wording % flag[1]


def _option(setting: re.Match[str]) -> str:
    analysis = registry.load().analyses.get(setting[1])
    option = analysis.options.model_fields.get(setting[2]) if analysis else None
    if analysis is None or option is None:
        return setting[0]
    return _("the option “%(analysis)s: %(option)s”") % {
        "analysis": analysis.title,
        "option": option.title or setting[2],
    }
