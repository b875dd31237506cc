"""A stored result to show, and variations on it."""

import copy
import functools
from html.parser import HTMLParser

from analyses.simulation import Design, TrueStock, simulate
from plugins import pipeline, registry
from plugins.request import Request
from plugins.stock import Supplied
from tests.support import survey_snapshot

MARKUP = '=<script>alert("$x^$")</script>&amp;'
_ANALYSES = {
    "stock",
    "lengths",
    "growth",
    "mortality",
    "maturity",
    "yield_per_recruit",
    "spr",
    "status",
    "advice",
}


@functools.cache
def _assessed():
    survey = simulate(TrueStock(linf_cm=40, k=0.5, m=0.7, f=1.8, l50_cm=14), Design(months=12), seed=1)
    supplied = {
        "linf_cm": Supplied(value=40, source="Otoliths, 2019"),
        "k": Supplied(value=0.5),
        "m": Supplied(value=0.7, log_sd=0.1),
    }
    skip = tuple(registry.load().analyses.keys() - _ANALYSES)
    request = Request(method="classic", draws=40, supplied=supplied, skip=skip)
    result = pipeline.run(survey_snapshot(survey), request, exhibits=["lengths", "spr"])
    assert result.to_json()["status"]["overfishing"] == "yes", result.context.findings
    return result.to_json(), [section.model_dump(mode="json") for section in result.sections]


def result(**status):
    """The result for a stock fished at 2.6 times M, with these fields of its status replaced."""
    fields = copy.deepcopy(_assessed()[0])
    fields["status"] |= status
    return fields


def sections():
    return copy.deepcopy(_assessed()[1])


def unknown_result():
    """As when the data cannot carry a verdict."""
    reason = "Only 12 fish were measured."
    fields = result(
        overfishing="unknown", overfished="unknown", headline="The status is unknown.", explanation=[reason]
    )
    fields["status"] |= dict.fromkeys(
        ("p_overfishing", "p_overfished", "fishing_ratio", "stock_ratio", "overfished_basis")
    )
    for row in fields["status"]["indicators"]:
        row |= {"answer": "unknown", "probability": None}
    fields["findings"] = [{"code": "few-fish", "severity": "warning", "message": reason, "blocking": True}]
    fields["advice"] = {"given": False, "reason": "No advice on an unknown status.", "items": []}
    return fields


def with_markup():
    """A result and sections with MARKUP wherever a user or an outside plugin can put text."""
    fields = result(headline=MARKUP, explanation=[MARKUP])
    fields["estimates"]["linf_cm"] |= {"citation": MARKUP, "label": MARKUP, "unit": MARKUP}
    fields["findings"].append({"code": "odd", "severity": "warning", "message": f"{MARKUP}."})
    fields["advice"]["items"][0] |= {"title": MARKUP, "text": MARKUP, "assumptions": [MARKUP]}
    fields["options"]["lengths"]["label"] = MARKUP
    named = {"title": MARKUP, "caption": MARKUP}
    panel = {"layers": [{"kind": "line", "x": [0, 1], "y": [0, 1], "label": MARKUP}], "x_label": MARKUP}
    exhibits = [
        {"kind": "chart", "name": "chart", "panels": [panel], **named},
        {"kind": "table", "name": "table", "columns": [MARKUP, "n"], "rows": [[MARKUP, -1.5]], **named},
    ]
    return fields, [
        {
            "analysis": "odd",
            "title": MARKUP,
            "description": MARKUP,
            "references": [MARKUP],
            "exhibits": exhibits,
        }
    ]


class Html(HTMLParser):
    """A document's `text`, and its `elements` as (tag, attributes)."""

    def __init__(self, source):
        super().__init__()
        self.elements, self._pieces = [], []
        self.feed(source if isinstance(source, str) else source.content.decode())
        self.text = " ".join(" ".join(self._pieces).split())

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.lasttag != "style":
            self._pieces.append(data)

    def values(self, attribute, *tags):
        return [
            found[attribute]
            for tag, found in self.elements
            if attribute in found and (not tags or tag in tags)
        ]

    def in_order(self, *phrases):
        places = [self.text.index(phrase) for phrase in phrases]
        return places == sorted(places)

    @property
    def has_inline_script(self):
        return any(tag == "script" and "src" not in found for tag, found in self.elements)
