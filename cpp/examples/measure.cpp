#include <cstdio>
#include <fgnfast/fgnfast.hpp>

int main() {
  std::vector<float> track = fgnfast::fbm<float>(4096, 0.3, /*seed=*/1);
  fgnfast::WhittleOptions options;
  options.kind = fgnfast::Kind::path;
  fgnfast::Interval interval = fgnfast::whittle(track, options).confidence_interval(0.95);
  fgnfast::FitTest fit = fgnfast::beran_test(track.data(), track.size(), {fgnfast::Kind::path});
  std::printf("H is from %.3f to %.3f, and the fit has p = %.3f\n", interval.low, interval.high,
              fit.pvalue);

  fgnfast::WhittleEstimator plan(512, options);
  std::vector<fgnfast::Estimate> curve = fgnfast::rolling(plan, track, /*step=*/64);
  fgnfast::ConstancyTest constancy = fgnfast::constancy_test(plan, track, /*step=*/64);
  std::printf("H ends at %.3f, and a constant H has p = %.3f\n", curve.back().hurst,
              constancy.pvalue);
}
