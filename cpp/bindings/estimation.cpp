// Estimators of H from the periodogram or wavelets.
#include <fgnfast/abry_veitch.hpp>
#include <fgnfast/dfa.hpp>
#include <fgnfast/farima_whittle.hpp>
#include <fgnfast/local_whittle.hpp>
#include <fgnfast/whittle.hpp>

#include "estimate_rows.hpp"
#include "topics.hpp"

namespace bindings {
namespace {

using Power = std::optional<py::array>;

/// Hands over the periodogram that a fit of one series leaves in its scratch memory.
std::function<void(fgnfast::Workspace&)> copy_ordinates(const py::array& x, Power& power) {
  if (!power) return nullptr;
  const std::size_t count = std::min(size_of(*power), (row_length(x) - 1) / 2);
  return [count, out = output<double>(*power)](fgnfast::Workspace& workspace) {
    std::copy_n(fgnfast::detail::PeriodogramPlan::last_ordinates(*workspace.slots(1)), count, out);
  };
}

Array<double> plain_table(const std::vector<fgnfast::Estimate>& estimates) {
  return to_table(estimates, 0, [](double* /*cell*/, const fgnfast::Estimate& /*estimate*/) {});
}

void append_coefficients(double* cell, const fgnfast::FarimaEstimate& estimate) {
  for (const auto* part : {&estimate.process.ar, &estimate.process.ma, &estimate.ar_standard_errors,
                           &estimate.ma_standard_errors}) {
    cell = std::copy(part->begin(), part->end(), cell);
  }
}

}

void bind_estimation(py::module_& module) {
  using Count = std::optional<std::size_t>;
  using Key = PlanPool::Key;
  module.def("whittle",
             [](const py::array& x, Run run, int approximation, double tolerance, Power power) {
               const fgnfast::WhittleOptions options{
                   static_cast<fgnfast::Approximation>(approximation), tolerance};
               return plain_table(estimate_rows<fgnfast::WhittleEstimator>(
                   x, options, Key{static_cast<double>(approximation), tolerance}, run,
                   copy_ordinates(x, power)));
             });
  module.def("farima_whittle", [](const py::array& x, Run run, std::size_t p, std::size_t q,
                                  double tolerance, Power power) {
    const fgnfast::FarimaOptions options{p, q, tolerance};
    return to_table(
        estimate_rows<fgnfast::FarimaEstimator>(
            x, options, Key{key_part(p), key_part(q), tolerance}, run, copy_ordinates(x, power)),
        2 * (p + q), append_coefficients);
  });
  module.def("local_whittle", [](const py::array& x, Run run, Count bandwidth, double tolerance) {
    const fgnfast::LocalWhittleOptions options{bandwidth, tolerance};
    return plain_table(estimate_rows<fgnfast::LocalWhittleEstimator>(
        x, options, Key{key_part(bandwidth), tolerance}, run));
  });
  using Sizes = std::vector<std::size_t>;
  module.def("dfa_scales", [](std::size_t n, const Sizes& scales, std::size_t order,
                              const std::vector<double>& q) {
    Sizes sizes;
    for (const auto& windows : fgnfast::detail::dfa_windows(n, {scales, order, false, q}))
      sizes.push_back(windows.size);
    return sizes;
  });
  module.def("dfa", [](const py::array& x, Run run, const Sizes& scales, std::size_t order,
                       bool overlap, const std::vector<double>& q) {
    Key key{key_part(order), overlap ? 1.0 : 0.0, key_part(q.size())};
    key.insert(key.end(), q.begin(), q.end());
    std::transform(scales.begin(), scales.end(), std::back_inserter(key), key_part);
    return to_table(estimate_rows<fgnfast::DfaEstimator>(
                        x, fgnfast::DfaOptions{scales, order, overlap, q}, key, run),
                    q.size() * (1 + scales.size()),
                    [](double* cell, const fgnfast::Fluctuation& found) {
                      std::copy(found.fluctuation.begin(), found.fluctuation.end(),
                                std::copy(found.alpha.begin(), found.alpha.end(), cell));
                    });
  });
  module.def("abry_veitch", [](const py::array& x, Run run, Count first, Count last) {
    const fgnfast::AbryVeitchOptions options{first, last};
    return plain_table(estimate_rows<fgnfast::AbryVeitchEstimator>(
        x, options, Key{key_part(first), key_part(last)}, run));
  });
}

}
