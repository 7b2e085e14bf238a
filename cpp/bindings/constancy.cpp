// The test of a constant H.
#include <memory>

#include "estimate_rows.hpp"
#include "topics.hpp"

namespace bindings {
namespace {

using fgnfast_constancy::WindowEstimator;

struct SimulationStore : engine::Plan {
  fgnfast_constancy::KeptSimulations simulations;

  [[nodiscard]] std::size_t bytes() const { return 4096 * simulations.size(); }
};

template <class Result>
WindowEstimator over_windows(engine::NewFitter<Result> plan, std::size_t size, fgnfast::Kind kind,
                             const fgnfast::Execution& execution) {
  const std::shared_ptr<engine::Fitter<Result>> shared = std::move(plan);
  return {size, kind, [shared, &execution](fgnfast::Rows<const double> rows, double* hursts) {
            std::vector<Result> results(rows.count);
            shared->estimate(rows, results.data(), true, execution);
            for (const Result& result : results) *hursts++ = result.hurst;
          }};
}

/// In the order of the names that Python takes.
enum class Choice { whittle, mle, local_whittle, dfa };

/// Only a likelihood that bridges gaps needs a path as it is. The others take its steps.
WindowEstimator window_estimator(const engine::Level& core, Choice choice, std::size_t window,
                                 fgnfast::Kind kind, bool gaps,
                                 const fgnfast::Execution& execution) {
  constexpr fgnfast::Kind noise = fgnfast::Kind::noise;
  const engine::Estimation& make = *core.estimation;
  if (gaps)
    return over_windows(make.likelihood(window, {kind, true}, execution), window, kind, execution);
  const std::size_t size = window - (kind == noise ? 0 : 1);
  if (choice == Choice::mle)
    return over_windows(make.likelihood(size, {}, execution), size, noise, execution);
  if (choice == Choice::dfa)
    return over_windows(make.dfa(size, {}, execution), size, noise, execution);
  return over_windows(choice == Choice::whittle ? core.whittle->make(size, {}, execution)
                                                : make.local_whittle(size, {}, execution),
                      size, noise, execution);
}

py::tuple constancy_test(const py::array& x, const py::array& hursts, int choice,
                         std::size_t window, std::size_t step, int kind, bool gaps,
                         bool has_volatility, std::size_t workers) {
  const fgnfast_constancy::RollingSeries rolling{
      input<double>(x),      size_of(x),    static_cast<fgnfast::Kind>(kind), step,
      input<double>(hursts), has_volatility};
  if (step == 0 || window > rolling.n || size_of(hursts) != (rolling.n - window) / step + 1)
    throw py::value_error("expected an estimate for each window");
  PlanPool::Key key{static_cast<double>(8 * choice + 2 * kind + (gaps ? 1 : 0)), key_part(window),
                    key_part(step), key_part(rolling.n)};
  auto store = PlanPool::shared().take<SimulationStore>(typeid(SimulationStore), key);
  if (!store) store = std::make_unique<SimulationStore>();
  const fgnfast::ConstancyTest test =
      without_gil(workers, [&, core = level()](const fgnfast::Execution& execution) {
        return core.diagnosis->constancy(rolling,
                                         window_estimator(core, static_cast<Choice>(choice), window,
                                                          rolling.kind, gaps, execution),
                                         store->simulations, execution);
      });
  PlanPool::shared().keep(typeid(SimulationStore), std::move(key), std::move(store));
  return py::make_tuple(test.statistic, test.pvalue, test.hurst, test.band.low, test.band.high,
                        test.frozen, test.left_out);
}

}

void bind_constancy(py::module_& module) { module.def("constancy_test", constancy_test); }

}
