"""Matches a file's species, sites and gears to the lists."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from fisheries.surveys.models import Gear, Site, Species, name_key
from fisheries.surveys.services import access, history
from fisheries.surveys.services.checking import UNIDENTIFIED
from fisheries.surveys.services.importing.choices import LEAVE_OUT, NEW, Choices, Match
from fisheries.surveys.services.importing.rows import more
from fisheries.surveys.services.matching import Index, add_entry
from fisheries.tables import ReadError
from plugins.findings import Finding, InputError
from plugins.formatting import listed

LISTS: dict[str, Any] = {"species": Species, "site": Site, "gear": Gear}
MOST_UNKNOWN = 500


@dataclass(frozen=True)
class Name:
    """A name as the file spells it. `known` is its entry by the lists alone; `match` is what will be used."""

    kind: str
    typed: str
    rows: int
    known: int | None
    match: Match | None
    suggestion: str = ""
    forbidden: bool = False


def match_names(frames: list[pd.DataFrame], choices: Choices, user: Any) -> list[Name]:
    names = []
    for kind, model in LISTS.items():
        rows: Counter[str] = Counter()
        for frame in frames:
            rows.update({name: count for name, count in frame[kind].value_counts().items() if name and count})
        index = Index(model.objects.all()) if rows else None
        known = {typed: index.find(typed) for typed in sorted(rows)} if index else {}
        _check_few_unknown(kind, [typed for typed, pk in known.items() if pk is None])
        offered = dict(offered_entries(kind, user).values_list("pk", "name"))
        for typed, pk in known.items():
            forbidden = kind == "site" and pk is not None and pk not in offered
            name = Name(
                kind, typed, rows[typed], None if forbidden else pk, None if forbidden else pk, "", forbidden
            )
            if name.known is None and index:
                name = _decided(name, choices, offered)
                name = replace(name, suggestion=offered.get(index.suggest(typed), ""))
            names.append(name)
    return names


def offered_entries(kind: str, user: Any) -> Any:
    if kind == "site" and user is not None:
        return Site.objects.visible_to(user)
    return Species.objects.filter(in_use=True) if kind == "species" else LISTS[kind].objects.all()


def settle_names(names: list[Name], user: Any) -> tuple[list[Name], list[Finding]]:
    """Add to the lists what is still unmatched, if the user may."""
    settled, findings = [], []
    for name in names:
        if name.match in (None, NEW):
            _check_may_add(name, user)
            if name.suggestion and name.match is None:
                message = _(
                    "“%(name)s” was added, though %(other)s is like it. "
                    "If they are the same, undo the import and match them on the import page."
                ) % {"name": name.typed, "other": name.suggestion}
                findings.append(Finding("name-like-another", "warning", message))
            name = replace(name, match=add_entry(LISTS[name.kind], name.typed, user).pk)
            findings.append(Finding(f"{name.kind}-added", "note", name.typed))
        settled.append(name)
    used = [name.match for name in settled if name.kind == "species" and isinstance(name.match, int)]
    for species in Species.objects.filter(pk__in=used, in_use=False):
        species.in_use = True
        history.save(species, user)
    return settled, _merged(findings)


def ids_of(column: pd.Series, names: list[Name]) -> pd.Series:
    """Each row's entry: 0 for none, −1 for a row to leave out, and below that for an entry not yet added."""
    ids = {"": 0}
    for number, name in enumerate(one for one in names if one.kind == column.name):
        ids[name.typed] = (
            name.match if isinstance(name.match, int) else -1 if name.match == LEAVE_OUT else -2 - number
        )
    return column.map(lambda typed: ids.get(typed, 0)).astype("int64")


def some(words: list[str], most: int = 8) -> str:
    return listed(words[:most] + ([more(len(words) - most)] if len(words) > most else []))


def _decided(name: Name, choices: Choices, offered: dict[int, str]) -> Name:
    chosen = choices.names.get(name.kind, {}).get(name_key(name.typed))
    if name.typed == UNIDENTIFIED and chosen is None:
        chosen = NEW
    return name if isinstance(chosen, int) and chosen not in offered else replace(name, match=chosen)


def _check_may_add(name: Name, user: Any) -> None:
    if name.forbidden:
        raise PermissionDenied(
            _("%s is not one of your sites. Ask an analyst to add you to it.") % name.typed
        )
    if name.typed != UNIDENTIFIED and not access.may(user, f"add_{name.kind}"):
        raise InputError(
            _("The %(kind)s “%(name)s” is not in the list. Match it, or ask an analyst to add it.")
            % {"kind": LISTS[name.kind]._meta.verbose_name, "name": name.typed}
        )


def _check_few_unknown(kind: str, unknown: list[str]) -> None:
    if len(unknown) > MOST_UNKNOWN:
        message = _(
            "The %(kind)s column has %(count)s unknown names, such as %(names)s. Is it the right column?"
        )
        facts = {
            "kind": LISTS[kind]._meta.verbose_name,
            "count": f"{len(unknown):,}",
            "names": listed(unknown[:3]),
        }
        raise ReadError(message % facts, f"columns.{kind}")


def _merged(findings: list[Finding]) -> list[Finding]:
    merged = [finding for finding in findings if finding.severity != "note"]
    messages = {
        "species": _("Added to the species list: %(names)s."),
        "site": _("Added to the site list: %(names)s."),
        "gear": _("Added to the gear list: %(names)s."),
    }
    for kind, message in messages.items():
        if added := [finding.message for finding in findings if finding.code == f"{kind}-added"]:
            merged.append(Finding(f"{kind}-added", "note", message % {"names": some(added)}))
    return merged
