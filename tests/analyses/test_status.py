import numpy as np
import pytest

from analyses.status import crossing, judge, sources_of_doubt


@pytest.mark.parametrize(("above", "answer"), [(75, "yes"), (74, "uncertain"), (26, "uncertain"), (25, "no")])
def test_the_answer_is_firm_from_three_chances_in_four(above, answer):
    judgement = judge(1.0, np.where(np.arange(100) < above, 1.0, -1.0))
    assert (judgement.answer, judgement.probability) == (answer, above / 100)


def test_point_values_give_an_answer_with_no_probability():
    assert [judge(excess, None).answer for excess in (0.01, 0.0, np.nan)] == ["yes", "no", "unknown"]
    assert judge(0.01, None).probability is None


def test_the_answer_is_unknown_when_most_draws_failed():
    assert judge(1.0, np.array([1.0, np.nan, np.nan])).answer == "unknown"


def test_the_crossing_nearest_the_value_is_found():
    x = np.linspace(0.5, 10, 400)
    assert crossing(x, np.sin(x), near=6) == pytest.approx(2 * np.pi, abs=1e-4)
    assert crossing(x, x, near=6) is None


def test_doubt_is_shared_out_as_it_was_simulated():
    k, m_error, z_error = np.exp(np.random.default_rng(1).normal(0, [[0.4], [0.3], [0.1]], (3, 20_000)))
    doubt = sources_of_doubt(z=k * z_error, m=np.sqrt(k) * m_error, growth=[k])
    variances = np.array([0.2**2, 0.3**2, 0.1**2])
    shares = [doubt.growth, doubt.natural_mortality, doubt.total_mortality]
    assert shares == pytest.approx(variances / variances.sum(), abs=0.01)


def test_exact_values_leave_no_doubt_to_share():
    assert sources_of_doubt(np.full(50, 1.1), np.full(50, 0.7), [np.full(50, 0.3)]) is None
