// How often does a link overflow? One plan and one buffer serve every trial.
#include <algorithm>
#include <cstdio>
#include <fgnfast/synthesizer.hpp>
#include <vector>

int main() {
  fgnfast::SynthesisOptions options;
  options.method = fgnfast::Method::exact;
  options.mean = 100;
  options.standard_deviation = 20;
  fgnfast::Synthesizer<double> plan(4096, 0.8, /*seed=*/1, options);

  std::vector<double> arrivals(plan.size());
  int overflows = 0;
  for (int trial = 0; trial < 200; ++trial) {
    plan.sample(arrivals.data());  // allocates nothing after the first call
    double backlog = 0;
    double peak = 0;
    for (const double arrived : arrivals) {
      backlog = std::max(0.0, backlog + arrived - 110);
      peak = std::max(peak, backlog);
    }
    overflows += peak > 2000 ? 1 : 0;
  }
  std::printf("%d of 200 trials overflowed\n", overflows);
}
