"""Previews for the bench. Nothing is stored; snapshots and steps are remembered, so a change is quick."""

import datetime as dt
import functools
import threading
from collections import OrderedDict
from collections.abc import Collection
from typing import Any

from fisheries.assessments.models import Stock
from fisheries.assessments.services import freshness, snapshots
from plugins import pipeline
from plugins.request import DEFAULT_DRAWS, Request
from plugins.result import Result
from plugins.snapshot import Snapshot


class RecentSteps(OrderedDict[str, Any]):
    """The pipeline's cache, shared by the server's threads. It forgets the step that was used longest ago."""

    def __init__(self, size: int) -> None:
        super().__init__()
        self._size = size
        self._lock = threading.Lock()

    def get(self, key: str, default: Any = None) -> Any:
        with self._lock:
            if key in self:
                self.move_to_end(key)
            return super().get(key, default)

    def __setitem__(self, key: str, step: Any) -> None:
        with self._lock:
            super().__setitem__(key, step)
            if len(self) > self._size:
                self.popitem(last=False)


_steps = RecentSteps(size=300)


def preview(
    stock: Stock, first_day: dt.date, last_day: dt.date, request: Request, figures_of: Collection[str]
) -> Result:
    """The result that saving would give, with the default number of draws at most."""
    snapshot = _snapshot(stock, first_day, last_day, freshness.stamp(stock, first_day, last_day))
    brief = request.model_copy(update={"draws": min(request.draws, DEFAULT_DRAWS)})
    return pipeline.run(snapshot, brief, cache=_steps, exhibits=figures_of)


@functools.lru_cache(maxsize=4)
def _snapshot(stock: Stock, first_day: dt.date, last_day: dt.date, stamp: object) -> Snapshot:
    """`stamp` is part of the key, so that changed data is read again."""
    return Snapshot.from_json(snapshots.build(stock, first_day, last_day).to_json())
