// One H from many series.
#include <fgnfast/pooled.hpp>

#include "descriptions.hpp"
#include "engine.hpp"

namespace engine {
namespace {

/// `values` holds one series after another, and the options say how many points each has.
std::vector<fgnfast::PooledSeries> split(const double* values, const Request& request) {
  const auto points = request.options.get<std::vector<std::size_t>>("points");
  const auto axes = request.options.get<std::size_t>("axes");
  const auto times = request.options.get<Values>("times");
  std::vector<fgnfast::PooledSeries> all;
  all.reserve(points.size());
  for (std::size_t i = 0, value = 0, time = 0; i < points.size(); ++i) {
    const std::size_t end = value + points[i] * axes;
    const std::size_t last = times.empty() ? 0 : time + points[i];
    if (end > request.n || last > times.size()) throw std::logic_error("the series overrun");
    all.push_back(
        {{values + value, values + end}, axes, {times.data() + time, times.data() + last}});
    value = end;
    time = last;
  }
  return all;
}

void describe_pooled(const fgnfast::PooledEstimate& found, Records& record) {
  describe_profiled(found, record);
  record.add("fit_pvalue", found.fit_pvalue);
  record.add("error_std", found.error_standard_deviation);
  record.add("msd_exponent", found.msd_exponent());
  record.add("diffusivity", found.diffusivity());
  record.add("heterogeneity_pvalue", found.heterogeneity_pvalue);
  record.add("series", found.series);
  record.add_ragged("drift", found.drift);
  record.add_ragged("findings", found.findings);
  record.add_ragged("too_short", found.too_short);
  record.add_ragged("immobile", found.immobile);
  record.add_ragged("jumps", found.jumps);
  record.add_ragged("msd_lag", found.displacements.lag);
  record.add_ragged("msd_measured", found.displacements.measured);
  record.add_ragged("msd_fitted", found.displacements.fitted);
  record.add_ragged("msd_pairs", found.displacements.pairs);
}

std::optional<Unusable> pool(const double* values, const Request& request, Records& records) {
  const Options& given = request.options;
  fgnfast::PooledOptions options;
  read_measurement(given, options);
  given.read("kind", options.kind);
  given.read("own_scales", options.own_scales);
  given.read("drift", options.drift);
  const std::vector<fgnfast::PooledSeries> series = split(values, request);
  try {
    if (!given.get<bool>("each")) {
      describe_pooled(fgnfast::pooled(series, options, request.execution), records.start());
      return std::nullopt;
    }
    fgnfast::PooledEstimate whole{};
    given.read("pooled_error", whole.error_standard_deviation);
    given.read("pooled_drift", whole.drift);
    for (const auto& own : fgnfast::pooled_each(series, options, whole, request.execution))
      describe_profiled(own, records.start());
    return std::nullopt;
  } catch (const fgnfast::InvalidSeries& error) {
    return Unusable{error, error.row()};
  }
}

}

extern "C" Pool FGNFAST_JOIN(engine_pooled_, FGNFAST_ISA)() { return pool; }

}
