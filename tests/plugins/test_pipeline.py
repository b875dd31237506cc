"""The pipeline, with small analyses of the tests' own."""

import json

import numpy as np
import pytest
from pydantic import Field

from analyses.arrays import CannotEstimate
from plugins import pipeline
from plugins.analysis import Analysis, Options, Outcome
from plugins.context import Estimate
from plugins.exhibits import Table
from plugins.findings import InputError
from plugins.quantities import Quantity
from plugins.registry import Registry
from plugins.request import Request
from plugins.snapshot import Snapshot
from plugins.stock import Stock, Supplied
from plugins.tablespecs import Column, TableSpec


def analysis(name, compute, provides=(), **declared):
    quantities = tuple(Quantity(each, each.upper(), collect="count it") for each in provides)
    members = {"name": name, "title": name.title(), "version": "1", "provides": quantities}
    members["compute"] = lambda self, context, options: Outcome(compute(context, options))
    return type(name, (Analysis,), members | declared)()


class Factor(Options):
    factor: float = Field(2.0, gt=0)


def source(**declared):
    return analysis("source", lambda context, options: {"x": 3.0}, ["x"], **declared)


def scaled(**declared):
    def compute(context, options):
        return {"y": context["x"] * options.factor}

    return analysis("scaled", compute, ["y"], needs=("x",), options=Factor, position=1, **declared)


def run(*analyses, cache=None, abandoned=None, stock=None, **request):
    request = Request(**{"draws": 0} | request)
    snapshot = Snapshot(stock=stock or Stock())
    return pipeline.run(snapshot, request, registry=Registry.of(analyses), cache=cache, abandoned=abandoned)


def values(result):
    return {name: estimate["value"] for name, estimate in result.to_json()["estimates"].items()}


def messages(result):
    return {finding.code: finding.message for finding in result.context.findings}


def test_an_analysis_runs_after_what_it_needs_and_takes_its_options_as_text():
    assert values(run(scaled(), source(), options={"scaled": {"factor": "5"}})) == {"x": 3, "y": 15}


def test_a_supplied_estimate_wins_is_marked_and_feeds_later_analyses():
    estimates = run(source(), scaled(), supplied={"x": Supplied(value=10, source="Otoliths")}).to_json()[
        "estimates"
    ]
    assert estimates["y"]["value"] == 20
    assert (estimates["x"]["source"], estimates["x"]["citation"]) == ("supplied", "Otoliths")


def test_the_request_overrides_the_stocks_life_history():
    stock = Stock(life_history={"x": Supplied(value=4)})
    assert values(run(source(), scaled(), stock=stock))["y"] == 8
    assert values(run(source(), scaled(), stock=stock, supplied={"x": Supplied(value=5)}))["y"] == 10


def test_the_higher_priority_settles_an_estimate_and_the_other_keeps_its_opinion():
    better = analysis("zbetter", lambda context, options: {"x": 7.0}, ["x"], priority=1)
    result = run(source(), better, scaled())
    assert values(result) == {"x": 7, "y": 14}
    assert result.context.opinions["source"] == {"x": 3}


def test_the_lower_priority_stands_in_when_the_higher_gives_nothing():
    def give_up(context, options):
        raise CannotEstimate("no-x", "Count more.")

    result = run(source(), analysis("better", give_up, ["x"], priority=1), scaled())
    assert values(result)["y"] == 6
    assert "Count more." in messages(result)["no-x"]


def test_a_missing_input_skips_the_analysis_and_says_what_to_collect():
    result = run(source(), scaled(), skip=("source",))
    assert values(result) == {}
    assert "count it, or supply it with --fix x=VALUE" in messages(result)["analysis-skipped"]


def test_a_missing_table_names_its_columns():
    tags = TableSpec("tags", "Tag returns", (Column("days", "days at liberty", "number"),))
    result = run(source(tables=(tags,)))
    assert (
        "Record days at liberty, and give it with --table tags=FILE" in messages(result)["analysis-skipped"]
    )


@pytest.mark.parametrize(
    "broken",
    [
        analysis("broken", lambda context, options: 1 / 0),
        analysis("broken", lambda context, options: {"undeclared": 1.0}),
        analysis("broken", lambda context, options: {}, present=lambda *arguments: 1 / 0),
        analysis("broken", lambda context, options: {}, by_default=False, wanted=lambda *arguments: 1 / 0),
    ],
)
def test_a_plugin_that_raises_fails_alone(broken):
    result = run(source(), broken, scaled())
    assert values(result) == {"x": 3, "y": 6}
    assert "Broken" in messages(result)["plugin-failed"]


def test_an_abandoned_analysis_is_not_started():
    result = run(source(), scaled(), abandoned={"scaled": "it never ended"})
    assert values(result) == {"x": 3}
    assert "it never ended" in messages(result)["plugin-failed"]


def test_analyses_that_wait_for_each_other_are_named_and_the_rest_run():
    egg = analysis("egg", lambda context, options: {"p": 1.0}, ["p"], needs=("q",))
    hen = analysis("hen", lambda context, options: {"q": 1.0}, ["q"], needs=("p",))
    result = run(egg, hen, source())
    assert values(result) == {"x": 3}
    assert "egg and hen" in messages(result)["plugin-circle"]


def test_a_value_that_is_not_finite_never_reaches_the_json():
    result = run(analysis("odd", lambda context, options: {"p": np.nan, "q": np.inf}, ["p", "q"]))
    assert json.loads(json.dumps(result.to_json(), allow_nan=False))["estimates"] == {}


def test_the_error_of_a_supplied_estimate_is_carried_to_later_ones():
    result = run(source(), scaled(), supplied={"x": Supplied(value=1, log_sd=0.5)}, draws=4000)
    y = result.to_json()["estimates"]["y"]
    assert (y["low"], y["high"]) == pytest.approx((2 * np.exp(-0.98), 2 * np.exp(0.98)), rel=0.06)


def test_failed_draws_give_no_interval_rather_than_a_false_one():
    result = run(source(resample=lambda *arguments: 1 / 0), scaled(), draws=50)
    assert result.to_json()["estimates"]["y"]["low"] is None
    assert np.isnan(result.context.draws("y")).all()


def test_the_seed_fixes_the_draws():
    def drawn(seed):
        supplied = {"x": Supplied(value=1, log_sd=0.5)}
        return run(source(), scaled(), supplied=supplied, draws=20, seed=seed).context.draws("y").tolist()

    assert drawn(1) == drawn(1) != drawn(2)


def test_the_cache_repeats_only_the_steps_that_a_change_reaches():
    calls, cache = [], {}
    first = analysis("first", lambda context, options: calls.append(1) or {"w": 1.0}, ["w"], position=0)
    analyses = first, source(), scaled()
    assert values(run(*analyses, cache=cache))["y"] == 6
    assert values(run(*analyses, cache=cache, options={"scaled": {"factor": 3}}))["y"] == 9
    assert values(run(*analyses, cache=cache, supplied={"x": Supplied(value=5)}))["y"] == 10
    assert calls == [1]


def test_assuming_another_value_works_out_what_follows_and_leaves_the_result_alone():
    context = run(source(), scaled()).context
    assert context.assuming({"x": Estimate(50.0, "test")}, "y")["y"] == 100
    assert context["y"] == 6


def test_exhibits_can_be_limited_to_some_analyses():
    def present(*arguments):
        return [Table(name="t", title="T", columns=["a"], rows=[[1]])]

    registry = Registry.of([source(present=present), scaled(present=present)])
    result = pipeline.run(Snapshot(), Request(draws=0), registry=registry, exhibits=["scaled"])
    assert [section.analysis for section in result.sections] == ["scaled"]


@pytest.mark.parametrize(
    ("request_fields", "told"),
    [
        ({"options": {"scaeld": {"factor": 1}}}, "Did you mean scaled?"),
        ({"options": {"scaled": {"facter": 1}}}, "Did you mean factor?"),
        ({"options": {"scaled": {"factor": "-1"}}}, "scaled.factor cannot be '-1'"),
        ({"supplied": {"linf": Supplied(value=30)}}, "Did you mean linf_cm?"),
        ({"supplied": {"e": Supplied(value=1.2)}}, "at most 1"),
        ({"supplied": {"m": Supplied(value=0)}}, "above 0 and at most 200, in 1/year"),
    ],
)
def test_a_request_that_cannot_be_used_says_why(request_fields, told):
    with pytest.raises(InputError, match=told):
        run(source(), scaled(), **request_fields)
