"""Network traffic: from a real trace, to a model, to packets that a simulator replays."""

from ._arrivals import arrivals
from ._counts import counts
from ._model import TrafficModel, fit
from ._queue import QueueResult, queue
from ._trace import Trace, read_trace, write_trace

__all__ = [
    "QueueResult",
    "Trace",
    "TrafficModel",
    "arrivals",
    "counts",
    "fit",
    "queue",
    "read_trace",
    "write_trace",
]
