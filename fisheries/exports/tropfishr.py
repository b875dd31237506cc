"""An assessment's length table, in the shape of TropFishR's `lfq` list."""

from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _

from fisheries.tables.writing import csv_bytes
from plugins import pipeline, registry
from plugins.findings import InputError
from plugins.request import Request
from plugins.snapshot import Snapshot
from plugins.stock import Stock

_ANALYSIS = "lengths"


def length_table(snapshot: Snapshot, request: Request) -> bytes:
    """CSV: `midLengths` in cm, then a column of counts for each sample, headed by its date."""
    alone = registry.Registry.of([registry.load().named(_ANALYSIS)])
    classing = Request(draws=0, options={_ANALYSIS: request.options.get(_ANALYSIS, {})})
    context = pipeline.run(replace(snapshot, stock=Stock()), classing, registry=alone, exhibits=False).context
    if not context.has("lfq"):
        raise InputError(_("This assessment has no dated lengths, so it has no length table."))
    lfq = context.lfq
    if not np.allclose(lfq.widths_cm, lfq.widths_cm[0]):
        raise InputError(_("TropFishR needs classes of one width. Run a version with a class width set."))
    rows = [
        [mid, *(int(count) if count.is_integer() else count for count in counts)]
        for mid, counts in zip(lfq.mids_cm.round(9).tolist(), lfq.counts.tolist(), strict=True)
    ]
    return csv_bytes(["midLengths", *(date.isoformat() for date in lfq.dates)], rows, bom=False)
