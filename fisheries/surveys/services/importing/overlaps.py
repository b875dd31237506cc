"""Finds the rows of a file that are stored already, as when a team sends its growing file each month."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fisheries.surveys.models import Landing, Survey
from fisheries.surveys.services.frames import stored_fish
from fisheries.surveys.services.importing import rows
from fisheries.surveys.services.importing.names import some
from fisheries.surveys.services.landings import records_of
from fisheries.tables.totals import total_landings
from plugins.findings import Finding

_SURVEYS_AT_ONCE = 200
_FEWEST_TO_RECOGNISE = 5
_FILE_SURVEY = ["site_id", "date", "species_id", "gear_id", "survey"]
_LANDING = ["species_id", "site_id", "gear_id", "start", "end", "sampled", "catch_kg", "effort"]


def without_stored_fish(fish: pd.DataFrame, keep: bool) -> tuple[pd.DataFrame, list[Finding]]:
    """The fish less those stored already, unless `keep`. Either way the findings name the rows."""
    stored = pd.Series(0.0, fish.index)
    shared_days, finished = [], []
    for own, alike, relabelled in _same_days(fish):
        found = np.zeros(len(own))
        for other in alike + relabelled:
            if (left := own["count"] - found).any():
                found += _counts_in(own.assign(count=left), other)
        stored[own.index] = found
        if np.isclose(found.sum(), own["count"].sum()) and found.any():
            finished += own.index.tolist()
        elif alike and not found.any():
            shared_days.append(f"{own['site'].iloc[0]} {own['date'].iloc[0]:%Y-%m-%d}")
    findings = list(_fish_findings(fish, stored, shared_days, keep))
    if keep or not stored.any():
        return fish, findings
    fish = fish.assign(count=(fish["count"] - stored).round(9)).drop(index=finished)
    return fish[(fish["count"] > 0) | (fish["class_width_cm"] > 0)], findings


def without_stored_landings(landings: pd.DataFrame, keep: bool) -> tuple[pd.DataFrame, list[Finding]]:
    """The landings less exact repeats of stored ones. Other overlaps are stored, and never counted twice."""
    findings = []
    near = _near(landings)
    again = _numbered(landings, _LANDING).isin(_numbered(records_of(near), _LANDING))
    if again.any():
        if keep:
            message = _("Landings stored already, and imported again, as asked: %(rows)s.")
        else:
            message = _("Landings stored already, and left out: %(rows)s.")
        findings.append(
            Finding("overlapping-rows", "warning", message % {"rows": rows.named(landings[again])})
        )
    landings = landings if keep else landings[~again]
    stored = records_of(near.filter(excluded=False))
    new = landings.assign(source="file", number=np.arange(len(landings)) + 2**40)
    both = pd.concat([stored, new[stored.columns.intersection(new.columns)]], ignore_index=True)
    both = both.assign(site=_one_name(both, "site"), gear=_one_name(both, "gear"))
    for _species, records in both[both["species_id"].isin(new["species_id"])].groupby("species_id"):
        found = total_landings(records).findings
        findings += [one for one in found if one.code in ("landings-overlap", "landings-trips-added")]
    return landings, findings


def imports_of_fish(in_file: pd.DataFrame, kept: pd.DataFrame) -> set[int]:
    """The imports that hold the surveys of the days on which fish were left out."""
    left_out = in_file["count"] > kept["count"].reindex(in_file.index, fill_value=0) + 1e-6
    days = _stored_surveys(in_file[left_out]) if left_out.any() else {}
    return {survey.batch_id for surveys in days.values() for survey in surveys if survey.batch_id}


def imports_of_landings(in_file: pd.DataFrame, kept: pd.DataFrame) -> set[int]:
    """The imports that hold landings of the places and period of those left out."""
    left_out = in_file.drop(index=kept.index)
    return (
        set(_near(left_out).exclude(batch=None).values_list("batch", flat=True)) if len(left_out) else set()
    )


def _near(landings: pd.DataFrame) -> QuerySet[Landing]:
    return Landing.objects.filter(
        site__in=landings["site_id"].unique().tolist(),
        species__in=landings["species_id"].unique().tolist(),
        start__lte=landings["end"].max(),
        end__gte=landings["start"].min(),
    )


def _one_name(records: pd.DataFrame, kind: str) -> pd.Series:
    """A file may know an entry by an alias."""
    return records[kind].astype(object).groupby(records[f"{kind}_id"]).transform("first")


def _same_days(fish: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, list[pd.DataFrame], list[pd.DataFrame]]]:
    """Each of the file's samples, with the stored ones of its site, date and species that may be the same.

    These are the ones of its gear and haul, and others of just its size, since an export may renumber hauls.
    """
    days = _stored_surveys(fish)
    samples = fish.groupby(_FILE_SURVEY, observed=True).indices if days else {}
    keys = [key for key in samples if key[:2] in days]
    for start in range(0, len(keys), _SURVEYS_AT_ONCE):
        chunk = keys[start : start + _SURVEYS_AT_ONCE]
        ids = {survey.pk for key in chunk for survey in days[key[:2]]}
        held = stored_fish(survey__in=ids, species__in={int(key[2]) for key in chunk})
        groups = dict(list(held.groupby(["survey_id", "species_id"])))
        for site, date, species, gear, label in chunk:
            own, alike, relabelled = fish.iloc[samples[site, date, species, gear, label]], [], []
            for survey in days[site, date]:
                if (other := groups.get((survey.pk, species))) is None:
                    continue
                if _agree(gear, survey.gear_id) and _agree(label, survey.label):
                    alike.append(other)
                elif len(other) == len(own) >= _FEWEST_TO_RECOGNISE:
                    relabelled.append(other)
            yield own, alike, relabelled


def _stored_surveys(fish: pd.DataFrame) -> dict[tuple[int, pd.Timestamp], list[Survey]]:
    places = set(fish[["site_id", "date"]].drop_duplicates().itertuples(index=False, name=None))
    period = fish["date"].min().date(), fish["date"].max().date()
    near = Survey.objects.filter(site__in={site for site, _date in places}, date__range=period)
    days: dict[tuple[int, pd.Timestamp], list[Survey]] = {}
    for survey in near.order_by("pk").only("site", "date", "gear", "label", "batch"):
        if (place := (survey.site_id, pd.Timestamp(survey.date))) in places:
            days.setdefault(place, []).append(survey)
    return days


def _agree(one: object, other: object) -> bool:
    return not one or not other or one == other


def _counts_in(own: pd.DataFrame, other: pd.DataFrame) -> np.ndarray:
    """How many fish of each row the other sample holds; zeros unless chance cannot explain the likeness."""
    weighed = own["weight_g"].notna().mean() > 0.5 and other["weight_g"].notna().mean() > 0.5
    columns = ["length_cm", "class_width_cm", *(["weight_g"] if weighed else [])]
    keys, other_keys = _hashed(own, columns), _hashed(other, columns)
    available = keys.map(other["count"].groupby(other_keys).sum()).fillna(0)
    earlier = own["count"].groupby(keys).cumsum() - own["count"]
    matched = (available - earlier).clip(0, own["count"]).to_numpy()
    smaller, larger = sorted((own["count"].sum(), other["count"].sum()))
    contained = np.isclose(matched.sum(), smaller) and smaller >= larger / 2
    length = min(len(own), len(other))
    in_order = keys.to_numpy()[:length] == other_keys.to_numpy()[:length]
    in_order &= own["count"].to_numpy()[:length] == other["count"].to_numpy()[:length]
    same = (
        contained
        or (weighed and matched.sum() >= 0.6 * smaller)
        or (length >= _FEWEST_TO_RECOGNISE and in_order.mean() >= 0.8)
    )
    return matched if same else np.zeros(len(own))


def _hashed(frame: pd.DataFrame, columns: list[str]) -> pd.Series:
    return pd.util.hash_pandas_object(frame[columns].astype(float).round(6).fillna(-1), index=False)


def _numbered(frame: pd.DataFrame, columns: list[str]) -> pd.MultiIndex:
    """Keys under which the nth of several like rows matches only an nth."""
    days = {
        name: pd.to_datetime(frame[name]).astype("datetime64[s]").astype("int64") for name in ("start", "end")
    }
    keys = _hashed(frame.assign(**days), columns)
    return pd.MultiIndex.from_arrays([keys, keys.groupby(keys).cumcount()])


def _fish_findings(
    fish: pd.DataFrame, stored: pd.Series, shared_days: list[str], keep: bool
) -> Iterator[Finding]:
    if stored.any():
        count = round(stored.sum())
        if keep:
            outcome = ngettext(
                "Already there, and imported again, as asked: %(count)s fish (%(rows)s).",
                "Already there, and imported again, as asked: %(count)s fish (%(rows)s).",
                count,
            )
        else:
            outcome = ngettext(
                "Already there, and left out, so that none counts twice: %(count)s fish (%(rows)s).",
                "Already there, and left out, so that none counts twice: %(count)s fish (%(rows)s).",
                count,
            )
        outcome %= {"count": f"{count:,}", "rows": rows.named(fish[stored > 0])}
        overlap = _("This file overlaps what is stored for the same site and date.")
        yield Finding("overlapping-rows", "warning", f"{overlap} {outcome}")
    if shared_days:
        message = _(
            "Other fish of this species are already stored for %(days)s. The file's differ, and "
            "are added. If they are a corrected copy, undo the earlier import."
        )
        yield Finding("same-day-stored", "warning", message % {"days": some(shared_days)})
