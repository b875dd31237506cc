from itertools import combinations

import numpy as np
import pytest

from analyses.arrays import CannotEstimate
from analyses.raising import raise_to_month


def test_zero_catches_count_in_the_mean():
    assert raise_to_month([30, 0, 0], 20).total == 200


def test_total_and_variance_are_unbiased_over_every_possible_sample():
    month = [0, 12, 40, 3, 0, 25, 18, 7]
    samples = [raise_to_month(days, len(month)) for days in combinations(month, 3)]
    totals = [sample.total for sample in samples]
    assert np.mean(totals) == pytest.approx(sum(month))
    assert np.mean([sample.se**2 for sample in samples]) == pytest.approx(np.var(totals))


def test_one_day_has_no_error_and_a_census_has_none_to_give():
    assert raise_to_month([5], 20).se is None
    assert raise_to_month([5, 9], 2).se == 0


def test_a_total_is_never_below_what_was_seen():
    assert raise_to_month([5, 9, 1], 2).total == 15


@pytest.mark.parametrize(
    ("daily", "days"), [([], 20), ([-1], 20), ([np.nan], 20), ([1], 0), ([1], 32), ([1], np.nan)]
)
def test_impossible_input_is_refused(daily, days):
    with pytest.raises(CannotEstimate):
        raise_to_month(daily, days)
