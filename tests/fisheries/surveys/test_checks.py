"""The quality checks find faults planted in simulated fish, and leave sound fish alone."""

import numpy as np
import pandas as pd
import pytest

from fisheries.surveys.quality.examine import examine
from fisheries.surveys.services.storing import complete_fish
from tests.fisheries.surveys.helpers import sound_fish

KNOWN = sound_fish(200, seed=9)[["length_cm", "weight_g"]].to_numpy()


def doubts(fish, known=KNOWN[:0], max_cm=None, length_type="total"):
    frame = complete_fish(fish).assign(species_id=1, survey_id=fish.get("survey_id", 1))
    return examine(frame, known, max_cm, length_type)


def planted(length_cm, weight_g=np.nan, **more):
    return pd.concat(
        [sound_fish(), pd.DataFrame([{"length_cm": length_cm, "weight_g": weight_g, **more}])],
        ignore_index=True,
    )


@pytest.mark.parametrize("step_cm", [0.1, 0.5, 1])
def test_sound_fish_are_seldom_doubted_at_any_precision(step_cm):
    fish = sound_fish(6000).assign(survey_id=np.arange(6000) // 100)
    fish["length_cm"] = ((fish["length_cm"] / step_cm).round() * step_cm).round(1)
    found = doubts(fish)
    assert len(found) <= 12 and not [doubt for doubt in found if doubt.serious or doubt.row is None]


@pytest.mark.parametrize(
    ("fish", "kind", "serious", "suggestion"),
    [
        (planted(185), "slipped-unit", True, {"length": 18.5}),
        (planted(1.5), "slipped-unit", False, {"length": 15}),
        (planted(150, 34), "slipped-unit", True, {"length": 15}),
        (planted(15, 0.034), "slipped-unit", True, {"weight": 34}),
        (planted(15, 340), "length-weight", False, {"weight": 34}),
        (planted(15, 70), "length-weight", False, {}),
        (planted(5000), "impossible-length", True, {}),
        (planted(15, 34, gonad_g=40), "unusual", False, {}),
    ],
)
def test_a_planted_fault_is_found_with_its_likely_cure(fish, kind, serious, suggestion):
    [doubt] = doubts(fish)
    assert (doubt.row, doubt.kind, doubt.serious, doubt.suggestion) == (60, kind, serious, suggestion)


def test_a_giant_with_a_giants_weight_is_believed_unless_the_species_cannot_reach_it():
    giant = planted(90, 7300)
    assert not doubts(giant)
    assert [doubt.kind for doubt in doubts(giant, max_cm=60)] == ["impossible-length"]


def test_many_slips_do_not_hide_each_other():
    fish = sound_fish(100).assign(weight_g=np.nan)
    fish.loc[:9, "length_cm"] *= 10
    assert sorted(doubt.row for doubt in doubts(fish)) == list(range(10))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda fish: fish.assign(length_cm=fish["length_cm"] * 10, weight_g=np.nan), "too long"),
        (lambda fish: fish.assign(length_cm=fish["length_cm"] / 10, weight_g=np.nan), "too short"),
        (lambda fish: fish.assign(weight_g=fish["weight_g"] / 1000), "g or kg"),
    ],
)
def test_a_whole_survey_in_the_wrong_unit_is_one_doubt_however_large(change, words):
    [doubt] = doubts(change(sound_fish(2000)), KNOWN)
    assert doubt.row is None and doubt.serious and words in doubt.message


def test_millimetres_taken_for_centimetres_show_in_the_weights_with_nothing_known():
    fish = sound_fish()
    [doubt] = doubts(fish.assign(length_cm=fish["length_cm"] * 10))
    assert (doubt.kind, doubt.row) == ("slipped-unit", None)


def test_fry_are_not_a_slip_when_their_weights_fit():
    fish = sound_fish(30)
    assert not doubts(fish.assign(length_cm=fish["length_cm"] / 8, weight_g=fish["weight_g"] / 512), KNOWN)


@pytest.mark.parametrize(("condition", "length_type"), [(0.08, "total"), (70, "carapace")])
def test_eels_and_crabs_are_not_doubted_for_their_shape(condition, length_type):
    fish = sound_fish()
    assert not doubts(fish.assign(weight_g=fish["weight_g"] * condition), length_type=length_type)


@pytest.mark.parametrize(("step_cm", "heap_cm"), [(0.1, 0.5), (0.1, 1), (1, 5)])
def test_heaping_is_found(step_cm, heap_cm):
    lengths = sound_fish(150)["length_cm"] * 1.5
    steps = np.where(np.arange(150) % 2, step_cm, heap_cm)
    [doubt] = doubts(pd.DataFrame({"length_cm": ((lengths / steps).round() * steps).round(1)}))
    assert doubt.kind == "heaping"


def test_a_fish_entered_twice_and_a_pasted_run_are_duplicates():
    fish = sound_fish()
    [twice] = doubts(fish.iloc[[*range(20), *range(19, 60)]].reset_index(drop=True))
    [pasted] = doubts(pd.concat([fish, fish.iloc[10:25]], ignore_index=True))
    assert (twice.kind, twice.row, pasted.kind, pasted.row) == ("duplicate", 20, "duplicate", None)


def test_sorted_whole_lengths_are_not_duplicates():
    assert not doubts(pd.DataFrame({"length_cm": np.sort(sound_fish(400)["length_cm"].round())}))
