"""Short ways to build a snapshot and assess it."""

import contextlib
import datetime as dt
import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from fisheries.cli.main import main
from plugins import pipeline
from plugins.request import Request
from plugins.snapshot import Snapshot
from plugins.stock import Stock, Supplied

ROOT = Path(__file__).resolve().parents[1]
STUDIES = ROOT / "fixtures" / "studies"


def monthly(count, year=2020):
    return [dt.date(year + month // 12, month % 12 + 1, 15) for month in range(count)]


def table_snapshot(mids_cm, counts, dates=None, **stock):
    """A snapshot of a length table: one row of `counts` a class, one column a date (monthly by default)."""
    mids = np.asarray(mids_cm, dtype=float)
    counts = np.asarray(counts, dtype=float).reshape(mids.size, -1)
    dates = monthly(counts.shape[1]) if dates is None else list(dates)
    fish = pd.DataFrame(
        {
            "date": dates * mids.size,
            "length_cm": np.repeat(mids, len(dates)),
            "class_width_cm": mids[1] - mids[0],
            "count": counts.ravel(),
        }
    )
    return Snapshot(fish, Stock(**stock))


def mrigala(**stock):
    """The table of Mohsin et al. (2021)."""
    table = pd.read_csv(STUDIES / "mrigala_lengths.csv", index_col=0)
    return table_snapshot(np.arange(13, 39, 5), table.to_numpy(), **stock)


def survey_snapshot(survey, **stock):
    """A snapshot of the lengths and weights of an `analyses.simulation.SimulatedSurvey`."""
    return Snapshot(pd.DataFrame(survey.columns())[["date", "length_cm", "weight_g"]], Stock(**stock))


def assess(snapshot, fix=None, *, method="classic", draws=0, exhibits=False, **request):
    """The pipeline's Result. No plugin may have raised."""
    supplied = {name: Supplied(value=value) for name, value in (fix or {}).items()}
    result = pipeline.run(
        snapshot, Request(method=method, draws=draws, supplied=supplied, **request), exhibits=exhibits
    )
    assert not [finding for finding in result.context.findings if finding.code.startswith("plugin-")]
    return result


def shoal_json(*arguments):
    """What a command prints with --json. It must succeed, and print strict JSON."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main([*map(str, arguments), "--json"]) == 0
    return json.loads(printed.getvalue(), parse_constant=pytest.fail)


def codes(result):
    return {finding.code for finding in result.context.findings}
