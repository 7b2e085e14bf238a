// Estimators of H from the periodogram or wavelets.

#include "estimate_rows.hpp"
#include "topics.hpp"

namespace bindings {
namespace {

using Power = std::optional<py::array>;

Array<double> plain_table(const std::vector<fgnfast::Estimate>& estimates) {
  return to_table(estimates, 0, [](double* /*cell*/, const fgnfast::Estimate& /*estimate*/) {});
}

void append_coefficients(double* cell, const fgnfast::FarimaEstimate& estimate) {
  for (const auto* part : {&estimate.process.ar, &estimate.process.ma, &estimate.ar_standard_errors,
                           &estimate.ma_standard_errors}) {
    cell = std::copy(part->begin(), part->end(), cell);
  }
}

/// H, its error, the deviation, n, alpha, the scales and F, for the default options. None for
/// whatever needs converting, an error or a warning.
py::object dfa_of_short_series(const py::array& x) {
  constexpr std::size_t longest = 16384;
  const std::size_t n = size_of(x);
  if (x.ndim() != 1 || n < 2 * fgnfast::min_points || n > longest || !holds<double>(x) ||
      (x.flags() & py::detail::npy_api::NPY_ARRAY_ALIGNED_) == 0)
    return py::none();
  static const auto* const defaults = new fgnfast::DfaOptions();
  const auto results =
      estimate_rows(level().estimation->dfa, x, *defaults, PlanPool::Key{}, {1, true});
  const fgnfast::Fluctuation& found = results[0];
  if (std::isnan(found.hurst) || found.at_bound || found.alpha[0] > 1) return py::none();
  const auto count = static_cast<py::ssize_t>(found.scales.size());
  Array<std::int64_t> scales(count);
  Array<double> fluctuation(count);
  std::copy(found.scales.begin(), found.scales.end(), scales.mutable_data());
  std::copy(found.fluctuation.begin(), found.fluctuation.end(), fluctuation.mutable_data());
  return py::make_tuple(found.hurst, found.standard_error, found.standard_deviation, n,
                        found.alpha[0], scales, fluctuation);
}

}

void bind_estimation(py::module_& module) {
  using Count = std::optional<std::size_t>;
  using Key = PlanPool::Key;
  module.def("whittle",
             [](const py::array& x, Run run, int approximation, double tolerance, Power power) {
               const fgnfast::WhittleOptions options{
                   static_cast<fgnfast::Approximation>(approximation), tolerance};
               return plain_table(estimate_rows(level().whittle->make, x, options,
                                                Key{static_cast<double>(approximation), tolerance},
                                                run, power));
             });
  module.def("farima_whittle", [](const py::array& x, Run run, std::size_t p, std::size_t q,
                                  double tolerance, Power power) {
    const fgnfast::FarimaOptions options{p, q, tolerance};
    return to_table(estimate_rows(level().diagnosis->farima_whittle, x, options,
                                  Key{key_part(p), key_part(q), tolerance}, run, power),
                    2 * (p + q), append_coefficients);
  });
  module.def("local_whittle", [](const py::array& x, Run run, Count bandwidth, double tolerance) {
    const fgnfast::LocalWhittleOptions options{bandwidth, tolerance};
    return plain_table(estimate_rows(level().estimation->local_whittle, x, options,
                                     Key{key_part(bandwidth), tolerance}, run));
  });
  module.def("dfa_of_short_series", dfa_of_short_series);
  using Sizes = std::vector<std::size_t>;
  module.def("dfa_scales", [](std::size_t n, const Sizes& scales, std::size_t order,
                              const std::vector<double>& q) {
    return level().estimation->dfa_scales(n, {scales, order, false, q});
  });
  module.def("dfa", [](const py::array& x, Run run, const Sizes& scales, std::size_t order,
                       bool overlap, const std::vector<double>& q) {
    Key key{key_part(order), overlap ? 1.0 : 0.0, key_part(q.size())};
    key.insert(key.end(), q.begin(), q.end());
    std::transform(scales.begin(), scales.end(), std::back_inserter(key), key_part);
    const fgnfast::DfaOptions options{scales, order, overlap, q};
    const auto results = estimate_rows(level().estimation->dfa, x, options, std::move(key), run);
    const std::size_t count = results.empty()
                                  ? level().estimation->dfa_scales(row_length(x), options).size()
                                  : results[0].scales.size();
    return to_table(results, q.size() * (1 + count),
                    [](double* cell, const fgnfast::Fluctuation& found) {
                      std::copy(found.fluctuation.begin(), found.fluctuation.end(),
                                std::copy(found.alpha.begin(), found.alpha.end(), cell));
                    });
  });
  module.def("abry_veitch", [](const py::array& x, Run run, Count first, Count last) {
    const fgnfast::AbryVeitchOptions options{first, last};
    return plain_table(estimate_rows(level().diagnosis->abry_veitch, x, options,
                                     Key{key_part(first), key_part(last)}, run));
  });
}

}
