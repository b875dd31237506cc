"""A stored document comes back as it went in, or its hash would change."""

import json
import math
import random
import struct

import pytest

from fisheries.assessments.models.fields import ExactJSONField

_BITS = random.Random(1).randbytes(8 * 5000)
ANY_FLOATS = [value for (value,) in struct.iter_unpack("d", _BITS) if math.isfinite(value)]


@pytest.mark.parametrize(
    "document",
    [ANY_FLOATS, [-0.0, 1.0, 1, 5e-324, 10**30], {"z": "ইলিশ 🐟", "a": None}, ["half a pair \ud83d"]],
    ids=["floats", "edges", "order", "surrogate"],
)
def test_a_document_comes_back_exactly(document):
    field = ExactJSONField()
    assert json.dumps(field.to_python(field.get_prep_value(document))) == json.dumps(document)
