#include <cstdio>
#include <fgnfast/synthesizer.hpp>
#include <fgnfast/whittle.hpp>

int main() {
  std::vector<double> x = fgnfast::fgn(32768, 0.8, /*seed=*/1);
  fgnfast::Estimate e = fgnfast::whittle(x);
  std::printf("x[0] = %.12f, H = %.6f +/- %.6f\n", x[0], e.hurst, e.standard_error);
}
