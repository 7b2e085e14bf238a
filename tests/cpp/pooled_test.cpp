#include <fgnfast/pooled.hpp>
#include <fgnfast/synthesizer.hpp>
#include <numeric>

#include "check.hpp"

namespace {

/// Of 3 to 40 points, a few with a gap.
std::vector<fgnfast::PooledSeries> noisy_paths(std::size_t count) {
  std::vector<fgnfast::PooledSeries> all;
  for (std::size_t k = 0; k < count; ++k) {
    std::vector<double> path = fgnfast::fgn(3 + k % 38, 0.7, k, {fgnfast::Method::exact});
    const std::vector<double> error =
        fgnfast::fgn(path.size(), 0.5, k + count, {fgnfast::Method::exact});
    std::partial_sum(path.begin(), path.end(), path.begin());
    for (std::size_t t = 0; t < path.size(); ++t) path[t] += 0.5 * error[t];
    if (k % 19 == 0) path[1] = std::nan("");
    all.push_back({path});
  }
  return all;
}

}

TEST(a_pool_gives_its_hurst_and_its_error) {
  const std::vector<fgnfast::PooledSeries> paths = noisy_paths(76);
  fgnfast::PooledOptions options{fgnfast::Kind::path, true};
  for (const bool has_own_scales : {false, true}) {
    options.own_scales = options.drift = has_own_scales;
    const fgnfast::PooledEstimate found = fgnfast::pooled(paths, options, {2});
    CHECK(check::near(found.hurst, 0.7, 3.5 * found.standard_error));
    CHECK(found.standard_error < 0.05);
    CHECK(check::near(found.error_standard_deviation, 0.5, 0.15));
    CHECK(found.too_short == std::vector<std::size_t>{0, 38});
    const std::vector<fgnfast::Estimate> each =
        fgnfast::pooled_each({paths[0], paths[9], paths[37]}, options, found, {2});
    CHECK(std::isnan(each[0].hurst));
    CHECK(each[2].n == 39);
  }
}

TEST(the_modes_of_a_blurred_path_have_its_covariance) {
  using namespace fgnfast::detail;
  for (const double hurst : {0.001, 0.3, 0.5, 0.999}) {
    for (const double exposure : {1e-9, 0.3, 1.0}) {
      const Modes modes(hurst, 100, {0, true, exposure});
      const auto variance = [&](int lag) { return exposed_variance(hurst, exposure, lag); };
      for (const int lag : {1, 2, 3, 50}) {
        Increment increment;
        modes.describe(lag - 1, 1, increment);
        const double expected = (variance(lag + 1) + variance(lag - 1)) / 2 - variance(lag);
        CHECK(check::near(modes.dot(increment.reads.data(), increment.writes.data()),
                          expected / variance(1), 1e-6));
      }
    }
  }
}

TEST(a_malformed_series_of_a_pool_is_named) {
  const fgnfast::PooledSeries sound{{1, 3, 2, 5}};
  const auto refuses = [&](const char* words, const fgnfast::PooledSeries& other) {
    return check::refuses<fgnfast::InvalidSeries>(words, [&] { fgnfast::pooled({sound, other}); });
  };
  CHECK(refuses("series 1 has 2 axes", {{1, 2, 3, 4}, 2}));
  CHECK(refuses("series 1 has two points at the time 1", {{1, 2, 4}, 1, {0, 1, 1}}));
  CHECK(refuses("series 1 has times that do not rise", {{1, 2, 4}, 1, {0, 2, 1}}));
  CHECK(refuses("one time for each point", {{1, 2, 4}, 1, {0, 1}}));
  CHECK(check::refuses("exposure",
                       [&] { fgnfast::pooled({sound}, {fgnfast::Kind::path, false, 0, 2}); }));
}
