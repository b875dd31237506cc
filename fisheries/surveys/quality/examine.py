"""Runs every check on the fish of one species and length type."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analyses.arrays import Floats
from fisheries.surveys.quality import patterns
from fisheries.surveys.quality.doubt import Doubt
from fisheries.surveys.quality.norm import Norm, learn
from fisheries.surveys.quality.single import fish_doubts

SAMPLE_SIZE = 3000
_ENOUGH_KNOWN = 30


def examine(fish: pd.DataFrame, known: Floats, max_cm: float | None, length_type: str) -> list[Doubt]:
    """`fish` is in the order typed. `known` has a length (cm) and a weight (g) a row, from other surveys."""
    species_id = int(fish["species_id"].iloc[0])
    fish = fish[fish["count"] > 0].sort_values("survey_id", kind="stable")
    if fish.empty:
        return []
    # Where enough is known, new fish get no say in whether their own unit is right.
    judges = fish.iloc[:0] if len(known) >= _ENOUGH_KNOWN else fish
    doubts = list(patterns.slipped_surveys(fish, norm_of(judges, known, max_cm, length_type)))
    if doubts:
        fish = fish[~fish["survey_id"].isin([doubt.survey_id for doubt in doubts])]
    if not fish.empty:
        doubts += fish_doubts(fish, norm_of(fish, known, max_cm, length_type))
        for check in (patterns.heaped_surveys, patterns.repeated_fish, patterns.pasted_runs):
            doubts += check(fish)
    return [replace(doubt, species_id=species_id) for doubt in doubts]


def norm_of(fish: pd.DataFrame, known: Floats, max_cm: float | None, length_type: str) -> Norm:
    """The norm of the known fish and an even sample of `fish`."""
    reached = np.cumsum(fish["count"].to_numpy(dtype=float))
    total = reached[-1] if reached.size else 0.0
    size = int(min(total, SAMPLE_SIZE))
    picked = np.searchsorted(reached, (np.arange(size) + 0.5) * total / max(size, 1))
    both = np.vstack([known, fish[["length_cm", "weight_g"]].iloc[picked].to_numpy(dtype=float)])
    return learn(both[:, 0], both[:, 1], max_cm, length_type)
