#include <cstdio>
#include <fgnfast/fit.hpp>
#include <fgnfast/power_law.hpp>

int main() {
  std::vector<double> x = fgnfast::power_law(4000, /*beta=*/0.8, /*seed=*/1);
  fgnfast::FitOptions options;
  options.trend = 1;
  options.cycles = {365.25};
  const fgnfast::Model noise = fgnfast::models::power_law() + fgnfast::models::white();
  const fgnfast::Fit found = fgnfast::fit(x, noise, options);
  const fgnfast::Interval trend = found["trend"].confidence_interval();
  std::printf("beta = %.2f, and the trend is from %.5f to %.5f\n", found["powerlaw.beta"].value,
              trend.low, trend.high);
}
