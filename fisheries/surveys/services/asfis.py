"""Brings FAO's ASFIS list into the species list. What a team has entered itself is never replaced."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from fisheries.surveys.models import Species, name_key
from fisheries.surveys.services import access, history


@dataclass(frozen=True)
class Merged:
    added: int
    completed: int
    codes_taken: list[str]  # FAO's codes that are local codes of other species here


def import_asfis(content: bytes, name: str, user: Any) -> Merged:
    """New species start as not in use, so that forms stay short; a file that names one brings it into use."""
    from fisheries.tables.asfis import read_asfis

    access.require(user, "add_species")
    listed = read_asfis(content, name)
    with transaction.atomic():
        known = {species.key: species for species in Species.objects.all()}
        owners = {species.code.upper(): key for key, species in known.items() if species.code}
        new, completed, taken = [], 0, []
        for entry in listed:
            key = name_key(entry.scientific_name[:200])
            own_code = known[key].code if key in known else ""
            code = "" if own_code or owners.setdefault(entry.code, key) != key else entry.code
            taken += [entry.code] if not code and not own_code else []
            facts = {"code": code, "common_name": entry.english_name[:200], "family": entry.family[:100]}
            if key not in known:
                aliases = [alias for alias in (entry.french_name, entry.spanish_name) if alias]
                known[key] = Species(
                    name=entry.scientific_name[:200], key=key, aliases=aliases, in_use=False, **facts
                )
                new.append(known[key])
            elif known[key].pk:
                completed += _complete(known[key], facts, user)
        Species.objects.bulk_create(new, batch_size=1000)
    return Merged(len(new), completed, taken)


def _complete(species: Species, facts: dict[str, str], user: Any) -> bool:
    lacking = {field: value for field, value in facts.items() if value and not getattr(species, field)}
    for field, value in lacking.items():
        setattr(species, field, value)
    if lacking:
        history.save(species, user, _("From the ASFIS list"))
    return bool(lacking)
