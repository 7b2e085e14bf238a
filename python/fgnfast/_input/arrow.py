"""Arrow's columns, in a table or a Parquet file, without the encodings that NumPy would misread."""

from __future__ import annotations

import json
import re
import sys
from typing import Any

import numpy as np

from .._timeline.calendar import start_of_periods

#: The names under which pandas and Dask store an index that has none.
UNNAMED_INDEX = re.compile(r"__index_level_\d+__|__null_dask_index__")


def plain(array: Any, field: Any = None) -> Any:
    """pandas' periods and intervals stand at their start."""
    arrow = sys.modules["pyarrow"]
    if isinstance(array, arrow.ChunkedArray) and not arrow.types.is_primitive(array.type):
        array = array.combine_chunks()
    if arrow.types.is_dictionary(array.type):
        return plain(array.dictionary_decode())
    # The type is known only once pandas has registered it. Until then the field describes it.
    noted = getattr(field, "metadata", None) or {}
    name = getattr(array.type, "extension_name", noted.get(b"ARROW:extension:name", b"").decode())
    storage = getattr(array, "storage", array)
    if name == "pandas.period":
        unit = getattr(array.type, "freq", None)
        unit = unit or json.loads(noted[b"ARROW:extension:metadata"])["freq"]
        starts = start_of_periods(storage.fill_null(0).to_numpy(), unit)
        return arrow.array(starts, mask=np.asarray(storage.is_null()))
    return storage.field("left") if name == "pandas.interval" else storage


def range_index(schema: Any, rows: int) -> list[tuple[Any, Any]]:
    """Its name and labels, if pandas noted one beside the columns. The rows may have changed since."""
    try:
        (index,) = schema.pandas_metadata["index_columns"]
        labels = range(index["start"], index["stop"], index["step"])
    except (KeyError, TypeError, ValueError):
        return []
    says_nothing = index.get("name") is None and labels.step > 0
    return [] if says_nothing or len(labels) != rows else [(index.get("name"), np.array(labels))]
