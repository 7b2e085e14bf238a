"""Network traffic: from a real trace, to a model, to packets that a simulator replays."""

from ._arrivals import arrivals
from ._comparison import Comparison, Measure, compare
from ._counts import counts
from ._like import like
from ._model import TrafficModel, fit
from ._queue import QueueResult, queue
from ._trace import Trace, read_trace, write_trace

__all__ = [
    "Comparison",
    "Measure",
    "QueueResult",
    "Trace",
    "TrafficModel",
    "arrivals",
    "compare",
    "counts",
    "fit",
    "like",
    "queue",
    "read_trace",
    "write_trace",
]
