"""Rewords a result for the site. Analyses name the command's flags as cures; pages name their controls.

A translation keeps the flags, and nothing else can be counted on. So each flag has a rule that puts a noun
in its place, and a few rules before those take an English verb with it.
"""

import re
from collections.abc import Callable

from django.utils.translation import gettext as _

from fisheries.reports.words import Json
from plugins import registry
from plugins.formatting import listed

_VALUE = r"(?:…|[A-Z]+\b|[^\W\d][^\s.,;:()।。，،]*)"  # a placeholder, which a translation may have changed
_FIX = rf"--fix (\w+)={_VALUE}"


def on_the_site(result: Json) -> Json:
    """A copy for showing. What is stored, exported and served by the API keeps its words."""
    findings = [finding | {"message": reworded(finding["message"])} for finding in result["findings"]]
    explanation = [reworded(sentence) for sentence in result["status"].get("explanation", [])]
    return {**result, "findings": findings, "status": result["status"] | {"explanation": explanation}}


def reworded(message: str) -> str:
    rules: dict[str, Callable[[re.Match[str]], str]] = {
        r", or give --(?:catch-kg|date)\b": lambda flag: "",  # not translated
        r"(?:give|[Uu]se) --method (\w+)": _run_method,
        r"\s*[(（]--[a-z-]+(?:\W+--[a-z-]+)*[)）]": lambda flags: "",
        rf"{_FIX}(?: {_FIX})*": _supplied,
        r"--method ([a-z]+)": lambda flag: _("the %s method") % flag[1],
        rf"--table \w+={_VALUE}": lambda flag: _("the stock's “Other data”"),
        r"--catch-kg\b": lambda flag: _("a year's landings"),
        r"--date\b": lambda flag: _("a sampling date"),
        r"(?:--set )?\b([a-z_]+)\.([a-z_0-9]+)\b(?:=(?:\w+|…))?": _option,
    }
    for pattern, words in rules.items():
        message = re.sub(pattern, words, message)
    return message


def _supplied(flags: re.Match[str]) -> str:
    quantities = registry.load().quantities
    names = re.findall(_FIX, flags[0])
    labels = [f"“{quantities[name].label if name in quantities else name}”" for name in names]
    return _("%s under the run's supplied estimates") % listed(labels)


def _run_method(flag: re.Match[str]) -> str:
    """It stands in an English sentence, whatever the site's language."""
    wording = "Run the %s method" if flag[0][0].isupper() else "run the %s method"  # not translated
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
