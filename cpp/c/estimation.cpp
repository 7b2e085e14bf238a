// Estimators for C.
#include <algorithm>
#include <cmath>
#include <fgnfast/analysis.hpp>
#include <functional>
#include <limits>
#include <vector>

#include "../engine/descriptions.hpp"
#include "status.hpp"

struct fgnfast_estimator {
  std::function<void(fgnfast::Rows<const double>, fgnfast_estimate*)> estimate;
};

namespace c_interface {
namespace {

static_assert(FGNFAST_FINDING_MISFIT == 1U << static_cast<unsigned>(fgnfast::Finding::misfit));

fgnfast_estimate to_c(const engine::Records& records, size_t row, int kind) {
  const auto of = [&](std::string_view name) {
    const engine::Field* const field = records.find(name);
    return field == nullptr ? nullptr : field->of_record(row);
  };
  const auto number = [&](std::string_view name,
                          double otherwise = std::numeric_limits<double>::quiet_NaN()) {
    const double* const value = of(name);
    return value == nullptr ? otherwise : *value;
  };
  const double hurst = number("hurst");
  const fgnfast::Interval interval =
      engine::estimate_for_intervals(hurst, number("stderr"), of("_profile_intervals"))
          .confidence_interval();
  fgnfast_estimate result{hurst,
                          number("stderr"),
                          interval.low,
                          interval.high,
                          number("std"),
                          number("fit_pvalue"),
                          static_cast<size_t>(number("used", number("n"))),
                          static_cast<int>(number("at_bound")),
                          std::isnan(hurst) ? kind : static_cast<int>(number("kind", kind)),
                          0};
  if (const engine::Field* const findings = records.find("findings")) {
    for (const double* code = findings->of_record(row); code != findings->of_record(row + 1);
         ++code)
      result.findings |= 1U << static_cast<unsigned>(*code);
  }
  return result;
}

const char* name_of(int estimator) {
  switch (estimator) {
    case FGNFAST_ESTIMATOR_WHITTLE:
      return "whittle";
    case FGNFAST_ESTIMATOR_MLE:
      return "mle";
    case FGNFAST_ESTIMATOR_ANALYZE:
      return "analyze";
    default:
      throw std::invalid_argument("estimator must be one of the FGNFAST_ESTIMATOR_ values");
  }
}

/// From rows to their records.
auto make_fit(size_t n, int estimator, int kind, unsigned flags, size_t workers,
              engine::Options options = {}) {
  const bool is_auto = kind == FGNFAST_KIND_AUTO && estimator == FGNFAST_ESTIMATOR_ANALYZE;
  if (!is_auto && (kind < FGNFAST_KIND_NOISE || kind > FGNFAST_KIND_PRICE)) {
    throw std::invalid_argument(
        "kind must be FGNFAST_KIND_NOISE, FGNFAST_KIND_PATH or FGNFAST_KIND_PRICE, or for analyze "
        "FGNFAST_KIND_AUTO");
  }
  if (flags > (FGNFAST_FLAG_GAPS | FGNFAST_FLAG_PROPAGATE))
    throw std::invalid_argument("flags must be 0, or a sum of FGNFAST_FLAG_ values");
  const bool gaps = (flags & FGNFAST_FLAG_GAPS) != 0;
  const bool goes_on = (flags & FGNFAST_FLAG_PROPAGATE) != 0;
  if (gaps && estimator == FGNFAST_ESTIMATOR_WHITTLE)
    throw std::invalid_argument("FGNFAST_FLAG_GAPS is for mle and analyze, not for whittle");
  options.entries.emplace_back("gaps", engine::Values{gaps ? 1.0 : 0.0});
  if (!is_auto) options.entries.emplace_back("kind", engine::Values{static_cast<double>(kind)});
  const std::shared_ptr<engine::Fitter> fitter =
      widest_level().estimator(name_of(estimator))({n, options, {workers}});
  return [=](fgnfast::Rows<const double> x) {
    engine::Records records(x.count);
    if (const auto unusable = fitter->estimate(x, records, {goes_on}, {workers})) {
      throw InvalidSeries((x.count > 1 ? "series " + std::to_string(unusable->row) + " of " : "") +
                          unusable->reason.what());
    }
    return records;
  };
}

fgnfast_estimator make_estimator(size_t n, int estimator, int kind, unsigned flags,
                                 size_t workers) {
  const auto fit = make_fit(n, estimator, kind, flags, workers);
  return {[=](fgnfast::Rows<const double> x, fgnfast_estimate* results) {
    const engine::Records records = fit(x);
    for (size_t row = 0; row < x.count; ++row) results[row] = to_c(records, row, kind);
  }};
}

fgnfast_scaling to_scaling(const engine::Records& records, int kind) {
  const engine::Values& periods = records.find("periods")->values;
  const engine::Values& ranges = records.find("ranges")->values;
  const double exponent = records.find("exponent")->values[0];
  const fgnfast::Interval interval =
      engine::to_intervals(records.find("_exponent_intervals")->of_record(0)).ninety_five();
  fgnfast_scaling result{to_c(records, 0, kind),
                         {periods[0], periods[1], exponent, interval.low, interval.high},
                         std::min<size_t>(ranges.size() / 5, FGNFAST_MAX_RANGES),
                         {}};
  for (size_t k = 0; k < result.range_count; ++k) {
    const double* const own = &ranges[5 * k];
    result.ranges[k] = {own[0], own[1], own[2], own[3], own[4]};
  }
  return result;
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

fgnfast_status fgnfast_analyze_scaling(const double* x, size_t n, int kind, unsigned flags,
                                       double shortest_period, double longest_period,
                                       fgnfast_scaling* result) {
  using c_interface::required;
  return c_interface::guarded([&] {
    required(result, "result");
    if (flags > FGNFAST_FLAG_GAPS)
      throw std::invalid_argument("flags must be 0 or FGNFAST_FLAG_GAPS");
    engine::Options options;
    if (shortest_period != 0) options.entries.push_back({"shortest_period", {shortest_period}});
    if (longest_period != 0) options.entries.push_back({"longest_period", {longest_period}});
    const auto fit = c_interface::make_fit(n, FGNFAST_ESTIMATOR_ANALYZE, kind, flags, 1, options);
    *result = c_interface::to_scaling(fit({required(x, "x")}), kind);
  });
}
