// H of a series that is not clean, with the check that a program should make.
#include <fgnfast/analyze.hpp>
#include <fgnfast/synthesizer.hpp>
#include <iostream>

int main() {
  std::vector<double> load = fgnfast::fgn(8192, 0.7, /*seed=*/1, {fgnfast::Method::causal});
  for (std::size_t t = 0; t < load.size(); ++t) load[t] += t % 24 < 8 ? 2 : 0;  // a daily shift

  const fgnfast::Analysis analysis = fgnfast::analyze(load);
  if (analysis.has(fgnfast::Finding::misfit)) return 1;  // no spectrum fits: do not use H
  std::cout << analysis << '\n';
}
