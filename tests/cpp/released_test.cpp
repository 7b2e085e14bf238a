// A program as it could be written against the releases. It must compile for ever: only add to it.
#include <fgnfast/fgnfast.hpp>
#include <type_traits>

#include "check.hpp"

namespace {

template <class Plan, class Options>
typename Plan::Result use_an_estimator(const std::vector<double>& x, const Options& options) {
  Plan first(x.size(), options, fgnfast::Execution{1, nullptr});
  Plan plan = std::move(first);
  typename Plan::Result result{};
  fgnfast::Workspace workspace;
  std::as_const(plan).estimate(fgnfast::Rows<const double>{x.data(), 1, 0}, &result, workspace, {});
  CHECK(plan.estimate(x.data(), {}).hurst == result.hurst);
  CHECK(plan.size() == x.size());
  CHECK(plan.bytes() >= plan.workspace().bytes());
  CHECK(Plan(x.size()).size() == x.size());
  return result;
}

}

TEST(the_estimators_of_release_0_1) {
  using namespace fgnfast;
  const std::vector<double> x = fgn(200, 0.7, 1);
  const auto [hurst, standard_error, standard_deviation, n, at_bound] = whittle(x.data(), 200);
  const Estimate copy{hurst, standard_error, standard_deviation, n, at_bound};
  CHECK(copy.standard_error > 0);
  CHECK(copy.standard_deviation > 0);
  CHECK(copy.n == 200);
  CHECK(!copy.at_bound);
  CHECK(use_an_estimator<WhittleEstimator>(x, WhittleOptions{Approximation::exact, 1e-7}).hurst ==
        whittle(x, {}, {}).hurst);
  CHECK(use_an_estimator<MleEstimator>(x, MleOptions{1e-7}).hurst == mle(x, {}, {}).hurst);
  CHECK(use_an_estimator<LocalWhittleEstimator>(x, LocalWhittleOptions{30, 1e-7}).hurst ==
        local_whittle(x, {30}, {}).hurst);
  CHECK(use_an_estimator<AbryVeitchEstimator>(x, AbryVeitchOptions{1, 3}).hurst ==
        abry_veitch(x, {1, 3}, {}).hurst);
  const FarimaEstimate fit = use_an_estimator<FarimaEstimator>(x, FarimaOptions{1, 1, 1e-7});
  CHECK(fit.process.ar == farima_whittle(x, {1, 1}, {}).process.ar);
  CHECK(fit.ar_standard_errors.size() == fit.ma_standard_errors.size());
  Estimate (*const exact)(const std::vector<double>&, const MleOptions&, const Execution&) = mle;
  CHECK(exact(x, {}, {}).n == 200);
  CHECK(InvalidSeries("reason", 3).row() == 3);
  static_assert(std::is_base_of_v<std::invalid_argument, InvalidSeries>);
  static_assert(min_hurst == 0.001 && max_hurst == 0.999 && min_points == 16);
  static_assert(min_wavelet_points == 64 && min_scaling_points == 32 && max_farima_order == 10);
  static_assert(max_mle_points >= 32768 && max_terms == 100000 && path_limit == 1ULL << 63U);
}

TEST(the_synthesis_of_release_0_1) {
  using namespace fgnfast;
  const SynthesisOptions options{Method::paxson, Approximation::truncated, 5, 0, 1};
  Synthesizer<float> plan(8, 0.6, 1, options, {});
  std::vector<float> path(9);
  const double hurst = 0.7;
  plan.set_hurst(hurst, {});
  plan.set_moments(0, 1);
  plan.reseed(2, 0);
  plan.sample(path.data(), 1, {});
  plan.sample_at(0, {path.data()}, plan.workspace(), {});
  plan.sample_each(&hurst, 0, {path.data()}, plan.workspace(), {});
  CHECK(path[0] == fgn<float>(8, hurst, 2, options, {})[0]);
  CHECK(plan.size() == 8);
  CHECK(plan.hurst() == hurst);
  CHECK(plan.next_path() == 1);
  CHECK(plan.bytes() > 0);
  integrate_noise(path.data(), 8, hurst, 1.0);
  CHECK(path.size() == fbm<float>(8, hurst, 2, 1.0, {}).size());
  CHECK(transform_length(8, Method::exact) == 16);

  const FarimaProcess process{0.2, {0.5}, {}};
  FarimaSynthesizer other(9, process, 1, 0, 1, {});
  other.sample_at(0, Rows<float>{path.data()}, other.workspace(), {});
  CHECK(path[8] == static_cast<float>(farima(9, process, 1, {})[8]));
  CHECK(other.size() == 9);
  CHECK(other.bytes() > 0);
  CHECK(farima_autocovariance(process, 3).size() == 3);

  Stream stream(hurst, 1, 0, 1);
  const Stream::State state = stream.state();
  stream.read(path.data(), 1, {});
  stream.restore({state.position, state.modes});
  CHECK(static_cast<float>(stream.next()) == path[0]);
  CHECK(Stream::block == 64);
  const StreamFilter filter(hurst);
  const StreamFilter::Modes zeros{};
  CHECK(filter.stationary_state(zeros.data()) == zeros);
  CHECK(StreamFilter::modes == 48);
  CHECK(filter.gain > 0);
  CHECK(filter.decay[0] == 1);
  CHECK(filter.weight != zeros);
  CHECK(random_words(0, 0, 0)[0] == 0x6627e8d5);
  CHECK(std::abs(random_gaussian(0, 0, 0)) > 0);
}

// An overload would end this for any of them.
TEST(a_function_that_stood_alone_in_release_0_2_has_an_address) {
  using namespace fgnfast;
  const auto exists = [](auto function) { return function != nullptr; };
  CHECK((exists(&normal_reach) && exists(&hurst_test) && exists(&beran_statistic)));
  CHECK((exists(&simulate_anderson_darling) && exists(&transform_length) && exists(&farima)));
  CHECK((exists(&random_words) && exists(&random_gaussian)));
  CHECK((exists(&simulate_queue) && exists(&spectrum) && exists(&autocovariance)));
  CHECK((exists(&fgn<float>) && exists(&fbm<double>) && exists(&Estimate::confidence_interval)));
  const auto exact = &mle<std::vector<double>>;
  const std::vector<double> x = fgn(64, 0.7, 1);
  CHECK(exact(x, {}, {}).hurst == mle(x).hurst);
}

TEST(the_other_names_of_release_0_1) {
  using namespace fgnfast;
  const std::vector<double> x = fgn(64, 0.7, 1);
  const double one = 1;
  double out = 0;
  Spectrum(0.7, Approximation::paxson, 3).evaluate(&one, 1, &out, {});
  CHECK(out == spectrum(1, 0.7, Approximation::paxson, 3));
  CHECK(Spectrum(0.7, Approximation::corrected)(1) > Spectrum::factor(0.7));
  Autocovariance(0.7).evaluate(&one, 1, &out);
  CHECK(out == autocovariance(1, 0.7));
  CHECK(out > Autocovariance(0.7)(Autocovariance::long_lag));
  const auto power = periodogram(x.data(), 64, {});
  CHECK(beran_statistic(power.data(), power.data(), power.size()) < 0);
  CHECK(anderson_darling(x.data(), 64, {}) > 0);
  CHECK(gridded_anderson_darling(x.data(), 64) > 0);
  std::vector<double> white(65);
  white[0] = 1;
  CHECK(simulate_anderson_darling(white, 64, 2, 1, {}).size() == 2);
  const auto [sizes, variances, fitted, hurst, slope_hurst] = variance_time(x.data(), 64, {});
  CHECK(sizes.size() == variances.size());
  CHECK(fitted[0] > 0);
  CHECK(hurst != slope_hurst);
  const RescaledRange range = rescaled_range(x.data(), 64, {});
  CHECK(range.sizes.size() == range.ratios.size());
  CHECK(range.hurst > 0);
  const Minimum least = brent_minimize([](double u) { return u * u; }, -1, 1, 1e-7, Guess{0, 0.1});
  CHECK(least.argument == 0);
  CHECK(least.value == 0);
  CHECK(!least.at_bound);
  CHECK(least.evaluations > 0);
  double lost = 0;
  simulate_queue(&one, 1, 0.25, 0.5, &out, &lost);
  CHECK(out == 0.5);
  CHECK(lost == 0.25);
  CaptureReader reader;
  CaptureReader::Packets packets;
  reader.feed("ab", packets);
  CHECK(!CaptureReader::recognises("text"));
  CHECK(!reader.started());
  CHECK(reader.unfinished_bytes() == 2);
  CHECK(reader.untimed_packets() + reader.untimed_bytes() == packets.nanoseconds.size());
  CHECK(packets.sizes.empty());
  CHECK(std::string(instruction_set) != FGNFAST_VERSION);
}
