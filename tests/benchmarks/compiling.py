"""What a C++ program pays to compile the headers, and what its flags do to its speed."""

import resource
import statistics
import subprocess
from pathlib import Path

import fgnfast
from cells import judged, times
from pages import DOCS, table

EXAMPLES = Path(__file__).parents[2] / "cpp/examples"
POCKETFFT_ALONE = """
#define FGNFAST_POCKETFFT pocketfft
#define FGNFAST_POCKETFFT_NAMESPACE pocketfft
#include <fgnfast/third_party/pocketfft.hpp>
void round_trip(double* x, std::complex<double>* y, std::size_t n) {
  pocketfft::r2c({n}, {8}, {16}, 0, true, x, y, 1.0);
  pocketfft::c2r({n}, {16}, {8}, 0, false, y, x, 1.0);
}
"""
TIMED = """
#include <chrono>
#include <cstdio>
#include <fgnfast/synthesizer.hpp>
#include <fgnfast/whittle.hpp>
int main() {
  fgnfast::Synthesizer<> maker(32768, 0.8, 1, {fgnfast::Method::causal});
  fgnfast::WhittleEstimator estimator(32768);
  std::vector<double> x(32768);
  const auto start = std::chrono::steady_clock::now();
  for (int turn = 0; turn < 100; ++turn) {
    maker.sample(x.data());
    if (!(estimator.estimate(x).hurst > 0.7)) return 1;
  }
  const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
  std::printf("%f", time.count() / (100 * 32768));
}
"""


def compile_time(source, output, *flags):
    """Seconds of processor time."""

    def spent():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    words = ["g++", "-std=c++17", "-pthread", f"-I{fgnfast.get_include()}", *flags, "-o", output]
    before = spent()
    subprocess.run([*words, "-xc++", "-"], input=source, text=True, check=True, capture_output=True)
    return spent() - before


def medians(trials, turns):
    """The trials take turns, so that a noisy minute slows them all."""
    results = [[trial() for trial in trials] for _ in range(turns)]
    return [statistics.median(column) for column in zip(*results, strict=True)]


def compiling(arguments):
    quick_start = (EXAMPLES / "quick_start.cpp").read_text()
    sources = {
        "pocketfft alone: a real transform each way": POCKETFFT_ALONE,
        "`quick_start.cpp`: `fgn` and `whittle`": quick_start,
        "the same, including `fgnfast.hpp`": "#include <fgnfast/fgnfast.hpp>\n" + quick_start,
        "`analyze.cpp`": (EXAMPLES / "analyze.cpp").read_text(),
    }
    output = f"{arguments.folder}/program.o"
    seconds = medians(
        [lambda text=text: compile_time(text, output, "-O3", "-c") for text in sources.values()], 3
    )
    rows = [
        [
            name,
            f"{own:.1f}",
            judged(own / seconds[0], ceiling=2) if k == 1 else times(own / seconds[0]),
        ]
        for k, (name, own) in enumerate(zip(sources, seconds, strict=True))
    ]
    return table(["Program", "Seconds, with `-O3`", "Over the first"], rows)


def flags(arguments):
    choices = ["-O3 -march=native", "-O3", "-O2", "-O0"]
    programs = [f"{arguments.folder}/program{k}" for k in range(len(choices))]
    for choice, program in zip(choices, programs, strict=True):
        compile_time(TIMED, program, *choice.split())
    costs = medians([lambda p=p: float(subprocess.check_output([p])) for p in programs], 5)
    if arguments.write:
        plot_flags(choices, costs)
    rows = [
        [f"`{choice}`", f"{cost:,.1f}", times(cost / costs[0])]
        for choice, cost in zip(choices, costs, strict=True)
    ]
    return table(["Flags", '`"causal"` and then `whittle`, n = 2^15', "Over the first"], rows)


def plot_flags(choices, costs):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 1.9), layout="constrained")
    ax = figure.subplots()
    ax.bar_label(ax.barh(choices, costs, color="#1f5fa8"), fmt="{:,.0f}", padding=3)
    ax.set(xlabel="ns a sample, to make noise and measure it", xlim=(0, 1.1 * max(costs)))
    figure.savefig(DOCS / "figures/flags.png", dpi=90)
