"""One side of a benchmark, in its own process: times a statement whenever it is asked to."""

import json
import sys
import time


def memory(field):
    with open("/proc/self/status") as status:
        return next(1024 * int(line.split()[1]) for line in status if line.startswith(field))


imports, setup, statement = sys.argv[1:]
names = {}
exec(imports, names)
before = memory("VmRSS")
exec(f"{setup}\ndef repeat(times):\n    for _ in range(times):\n        {statement}", names)
names["repeat"](1)
print(json.dumps(memory("VmHWM") - before), flush=True)
for request in sys.stdin:
    start = time.perf_counter()
    names["repeat"](int(request))
    print(json.dumps((time.perf_counter() - start) / int(request)), flush=True)
