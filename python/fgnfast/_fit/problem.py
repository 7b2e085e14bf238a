"""What the series of a batch share, and their way through the core."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from .. import _backend, _fitting
from .._input import memory
from .._input.batch import Batch
from .._types import Doubles
from ..models import Model
from .time_axis import TimeAxis

#: The core's record of one series, or None if that could not be fitted. Its "rows" hold for each of
#: its "names" the figures below, and then the ends of nested intervals.
Record: TypeAlias = dict[str, Any] | None
VALUE, STDERR, STATUS, LOWEST, HIGHEST, INTERVALS = range(6)
ESTIMATED, GIVEN, UNSEEN, AT_LIMIT = range(4)
_COLUMNS = ("cycles", "shifts", "regressors")


@dataclasses.dataclass(frozen=True, eq=False)
class Problem:
    axis: TimeAxis
    #: The trend, cycles, shifts and regressors, as the core takes them.
    options: dict[str, Any]
    regressor_names: list[str]

    def solve(
        self,
        batch: Batch,
        models: Sequence[Model],
        errors: Doubles | None = None,
        omits_outliers: bool = False,
        workers: int = 1,
        goes_on: bool = False,
    ) -> Any:
        """One record, or an array of them."""
        *shape, n = batch.values.shape
        sizes = {name: np.size(self.options.get(name, ())) for name in _COLUMNS}
        columns = 16 + self.options["trend"] + 2 * sizes["cycles"] + sizes["shifts"]
        columns += 2 * sizes["regressors"] // max(n, 1)
        at_once = min(workers, math.prod(shape))
        memory.require(8 * (4 * batch.values.size + n * columns * at_once), "the fit")
        rows, offset = _fitting.for_core(batch.values, {})
        is_shared = errors is None or errors.ndim == 1
        options = self.options | {
            "times": self.axis.times,
            "schedule": self.axis.schedule,
            "errors": errors if is_shared else None,
            "outliers": omits_outliers,
        }
        try:
            found = _backend.core.fit_models(
                [own._for_core() for own in models],
                options,
                self.regressor_names,
                rows,
                None if is_shared else errors,
                workers,
                goes_on,
            )
        except ValueError as error:
            raise _fitting.explained(_fitting.Refusal.of(error), batch) from None
        records = np.empty(shape, object)
        offsets = np.broadcast_to(offset, (*shape, 1))
        for which, record in zip(np.ndindex(*shape), found, strict=True):
            if record is not None:
                record["series"] = rows[which].copy()
                record["errors"] = errors if is_shared or errors is None else errors[which]
                record["offset"] = float(offsets[which][0])
                for own in (record, *record["rivals"]):
                    own["rows"] = own["rows"].reshape(len(own["names"]), -1)
                    own["rows"][0, np.r_[VALUE, INTERVALS : own["rows"].shape[1]]] += record[
                        "offset"
                    ]
            records[which] = record
        return records if shape else records[()]

    def completed(self, record: dict[str, Any]) -> dict[str, Any]:
        """Only the best of a list comes with its residuals and curve. A rival's take one more pass."""
        if "residuals" not in record:
            series = record["series"].copy()
            series[record["omitted"]] = np.nan
            again = self.solve(
                Batch(series, series), [Model._of(record["model"])], record["errors"]
            )
            record = record | {name: again[name] for name in ("residuals", "curve")}
        return record
