// Estimators for C.
#include <cmath>
#include <functional>
#include <type_traits>
#include <vector>

#include "status.hpp"

struct fgnfast_estimator {
  std::function<void(fgnfast::Rows<const double>, fgnfast_estimate*)> estimate;
};

namespace c_interface {
namespace {

static_assert(FGNFAST_FINDING_COARSE_ONLY ==
              1U << static_cast<unsigned>(fgnfast::Finding::coarse_only));

template <class Result>
fgnfast_estimate to_c(const Result& found, int kind) {
  const fgnfast::Interval interval = found.confidence_interval();
  fgnfast_estimate result{found.hurst,
                          found.standard_error,
                          interval.low,
                          interval.high,
                          found.standard_deviation,
                          found.fit_pvalue,
                          found.n,
                          found.at_bound ? 1 : 0,
                          kind,
                          0};
  if constexpr (std::is_same_v<Result, fgnfast::Analysis>) {
    if (!std::isnan(found.hurst)) result.kind = static_cast<int>(found.kind);
    for (const fgnfast::Finding finding : found.findings)
      result.findings |= 1U << static_cast<unsigned>(finding);
  }
  return result;
}

template <class Result>
fgnfast_estimator wrap(engine::NewFitter<Result> made, int kind, bool goes_on, size_t workers) {
  const std::shared_ptr<engine::Fitter<Result>> fitter = std::move(made);
  return {[=](fgnfast::Rows<const double> x, fgnfast_estimate* results) {
    std::vector<Result> found(x.count);
    if (const auto unusable = fitter->estimate(x, found.data(), goes_on, {workers})) {
      throw InvalidSeries((x.count > 1 ? "series " + std::to_string(unusable->row) + " of " : "") +
                          unusable->reason);
    }
    for (size_t row = 0; row < x.count; ++row) results[row] = to_c(found[row], kind);
  }};
}

fgnfast_estimator make_estimator(size_t n, int estimator, int kind, unsigned flags,
                                 size_t workers) {
  const bool is_auto = kind == FGNFAST_KIND_AUTO && estimator == FGNFAST_ESTIMATOR_ANALYZE;
  if (!is_auto && (kind < FGNFAST_KIND_NOISE || kind > FGNFAST_KIND_PRICE)) {
    throw std::invalid_argument(
        "kind must be FGNFAST_KIND_NOISE, FGNFAST_KIND_PATH or FGNFAST_KIND_PRICE, or for analyze "
        "FGNFAST_KIND_AUTO");
  }
  if (flags > (FGNFAST_FLAG_GAPS | FGNFAST_FLAG_PROPAGATE))
    throw std::invalid_argument("flags must be 0, or a sum of FGNFAST_FLAG_ values");
  const auto given = is_auto ? fgnfast::Kind::noise : static_cast<fgnfast::Kind>(kind);
  const bool gaps = (flags & FGNFAST_FLAG_GAPS) != 0;
  const bool goes_on = (flags & FGNFAST_FLAG_PROPAGATE) != 0;
  const engine::Level& level = widest_level();
  switch (estimator) {
    case FGNFAST_ESTIMATOR_WHITTLE:
      if (gaps)
        throw std::invalid_argument("FGNFAST_FLAG_GAPS is for mle and analyze, not for whittle");
      return wrap(
          level.whittle->make(n, {fgnfast::Approximation::exact, fgnfast::default_tolerance, given},
                              {workers}),
          kind, goes_on, workers);
    case FGNFAST_ESTIMATOR_MLE:
      return wrap(level.estimation->likelihood(n, {given, gaps}, {workers}), kind, goes_on,
                  workers);
    case FGNFAST_ESTIMATOR_ANALYZE:
      return wrap(level.diagnosis->analyzer(
                      n, {is_auto ? std::nullopt : std::optional(given), gaps}, {workers}),
                  kind, goes_on, workers);
    default:
      throw std::invalid_argument("estimator must be one of the FGNFAST_ESTIMATOR_ values");
  }
}

fgnfast_status estimate_once(int estimator, const double* x, size_t n, int kind,
                             fgnfast_estimate* result) {
  return guarded([&] {
    const fgnfast::Rows<const double> series{required(x, "x")};
    make_estimator(n, estimator, kind, 0, 1).estimate(series, required(result, "result"));
  });
}

}
}

fgnfast_status fgnfast_estimator_create(fgnfast_estimator** plan, size_t n, int estimator, int kind,
                                        unsigned flags, size_t workers) {
  return c_interface::create(plan, "plan", [&] {
    return c_interface::make_estimator(n, estimator, kind, flags, workers);
  });
}

fgnfast_status fgnfast_estimator_estimate(fgnfast_estimator* plan, const double* x, size_t count,
                                          fgnfast_estimate* results) {
  using c_interface::required;
  return c_interface::guarded([&] {
    required(plan, "plan");
    if (count > 0) plan->estimate({required(x, "x"), count}, required(results, "results"));
  });
}

void fgnfast_estimator_destroy(fgnfast_estimator* plan) { delete plan; }

fgnfast_status fgnfast_whittle(const double* x, size_t n, int kind, fgnfast_estimate* result) {
  return c_interface::estimate_once(FGNFAST_ESTIMATOR_WHITTLE, x, n, kind, result);
}

fgnfast_status fgnfast_mle(const double* x, size_t n, int kind, fgnfast_estimate* result) {
  return c_interface::estimate_once(FGNFAST_ESTIMATOR_MLE, x, n, kind, result);
}

fgnfast_status fgnfast_analyze(const double* x, size_t n, int kind, fgnfast_estimate* result) {
  return c_interface::estimate_once(FGNFAST_ESTIMATOR_ANALYZE, x, n, kind, result);
}
