"""Programs written against a release keep working. Add files to `stored`, and never change one."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import interface

RECORDS = sorted(Path(__file__).parent.glob("stored/release-*.json"))
# None means the last axis too, and tells a DataFrame that came without one.
SAME_MEANING = {"*axis=None": "*axis=-1"}


@pytest.fixture(params=RECORDS, ids=lambda path: path.stem)
def released(request):
    """Without the private fields of dataclasses, which the records also list."""
    record = json.loads(request.param.read_text())
    for part in ("attributes", "signatures"):
        for items in record[part].values():
            items[:] = [item for item in items if not item.lstrip("*").startswith("_")]
    return record


@pytest.mark.parametrize("part", ["attributes", "flags", "json_fields", "headers"])
def test_nothing_is_taken_away(released, part):
    today = getattr(interface, part)()
    lost = {name: set(items) - set(today[name]) for name, items in released[part].items()}
    assert {name: items for name, items in lost.items() if items} == {}


def test_every_call_that_was_valid_still_is(released):
    today = interface.signatures()
    for name, old in released["signatures"].items():
        new = [p if p in old else SAME_MEANING.get(p, p) for p in today[name]]
        positional = [p for p in old if not p.startswith("*")]
        assert new[: len(positional)] == positional, name
        assert set(old) <= set(new), name
        required = [p for p in new if p not in old and "=" not in p]
        assert [p for p in required if not p.lstrip("*").startswith("_")] == [], name


def test_pickled_references_lead_to_the_same_objects(released):
    today = dict(interface.public_objects())
    for name, place in released["pickled_as"].items():
        assert pickle.loads("c{}\n{}\n.".format(*place.split()).encode()) is today[name]


def test_seeds_give_the_same_values(released, level):
    for expression, values in released["seeded"].items():
        size = max(1, *np.abs(values))  # running sums grow, and their rounding with them
        np.testing.assert_allclose(
            interface.some_values(expression), values, rtol=0, atol=1e-10 * size, err_msg=expression
        )
