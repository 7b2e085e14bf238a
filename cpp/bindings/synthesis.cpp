// The spectrum, the autocovariance and synthesis.
#include <pybind11/stl.h>

#include <cstdint>
#include <fgnfast/detail/runtime/check.hpp>
#include <memory>
#include <optional>
#include <tuple>

#include "arrays.hpp"
#include "plan_pool.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

/// Method, approximation, terms, mean and standard deviation.
using Recipe = std::tuple<int, int, std::optional<std::size_t>, double, double>;

fgnfast::SynthesisOptions from_recipe(const Recipe& recipe) {
  const auto& [method, approximation, terms, mean, deviation] = recipe;
  return {static_cast<fgnfast::Method>(method), static_cast<fgnfast::Approximation>(approximation),
          terms, mean, deviation};
}

/// `hursts` holds one value, or one a row. With `length`, rows hold fBm, which has one more point.
template <class Real>
void synthesize(py::array& out, const double* hursts, bool one_a_row,
                const fgnfast::SynthesisOptions& options, std::uint64_t seed, std::uint64_t first,
                std::optional<double> length, std::size_t workers) {
  using Plan = engine::Sampler<Real>;
  const auto rows = as_rows(output<Real>(out), out);
  fgnfast::detail::check_moments<Real>(options.mean, options.standard_deviation);
  if (rows.count == 0) return;
  const std::size_t n = rows.stride - (length ? 1 : 0);
  PlanPool::Key key{static_cast<double>(n), static_cast<double>(options.method),
                    static_cast<double>(options.approximation), key_part(options.terms)};
  auto plan = PlanPool::shared().take<Plan>(typeid(Real), key);
  const auto make = level().synthesis->sampler(Real{});
  without_gil(workers, [&](const fgnfast::Execution& execution) {
    if (!plan) plan = make(n, hursts[0], seed, options, execution);
    plan->draw({seed, first, options.mean, options.standard_deviation}, hursts, one_a_row, length,
               rows, execution);
  });
  PlanPool::shared().keep(typeid(Real), std::move(key), std::move(plan));
}

const double* hursts_for(const py::array& each, const py::array& out) {
  if (size_of(each) * row_length(out) != size_of(out))
    throw py::value_error("hurst needs one value a path");
  return input<double>(each);
}

void synthesize_any(py::array out, const py::object& hurst, const Recipe& recipe,
                    std::uint64_t seed, std::uint64_t first, std::optional<double> length,
                    std::size_t workers) {
  const bool one_a_row = !py::isinstance<py::float_>(hurst);
  const double single = one_a_row ? 0 : hurst.cast<double>();
  const double* const hursts = one_a_row ? hursts_for(hurst.cast<py::array>(), out) : &single;
  const auto run = holds<float>(out) ? synthesize<float> : synthesize<double>;
  run(out, hursts, one_a_row, from_recipe(recipe), seed, first, length, workers);
}

/// A plan that Python threads may share. The GIL guards the path counter and the workspace.
template <class Real>
class SharedSynthesizer {
 public:
  SharedSynthesizer(std::size_t n, double hurst, const Recipe& recipe, std::uint64_t seed)
      : plan_(without_gil(
            1, [&, make = level().synthesis->sampler(Real{})](const fgnfast::Execution& execution) {
              return make(n, hurst, seed, from_recipe(recipe), execution);
            })) {}

  void sample(py::array out, const std::optional<py::array>& each,
              std::optional<std::uint64_t> first, std::size_t workers) {
    const double* const hursts = each ? hursts_for(*each, out) : nullptr;
    const auto rows = as_rows(output<Real>(out), out);
    const std::uint64_t start = first.value_or(next_path);
    if (!first) next_path += rows.count;
    const bool uses_workspace = !std::exchange(is_workspace_taken_, true);
    try {
      without_gil(workers, [&](const fgnfast::Execution& execution) {
        plan_->sample_at(hursts, start, rows, uses_workspace, execution);
      });
    } catch (...) {
      if (uses_workspace) is_workspace_taken_ = false;
      if (!first && next_path == start + rows.count) next_path = start;
      throw;
    }
    if (uses_workspace) is_workspace_taken_ = false;
  }

  std::uint64_t next_path = 0;

 private:
  std::unique_ptr<engine::Sampler<Real>> plan_;
  bool is_workspace_taken_ = false;
};

template <class Real>
void bind_synthesizer(py::module_& module, const char* name) {
  using Shared = SharedSynthesizer<Real>;
  py::class_<Shared>(module, name, py::module_local())
      .def(py::init<std::size_t, double, const Recipe&, std::uint64_t>())
      .def("sample", &Shared::sample)
      .def_readwrite("next_path", &Shared::next_path);
}

}

void bind_synthesis(py::module_& module) {
  module.def("spectrum", [](const py::array& frequencies, py::array out, double hurst,
                            int approximation, std::optional<std::size_t> terms) {
    const auto evaluate = level().synthesis->spectrum;
    const auto* const from = input<double>(frequencies);
    auto* const to = output<double>(out);
    const std::size_t count = std::min(size_of(frequencies), size_of(out));
    without_gil(1, [&](const fgnfast::Execution& execution) {
      evaluate(hurst, static_cast<fgnfast::Approximation>(approximation), terms, from, count, to,
               execution);
    });
  });
  module.def("autocovariance", [](const py::array& lags, py::array out, double hurst) {
    const auto* const from = input<double>(lags);
    auto* const to = output<double>(out);
    const std::size_t count = std::min(size_of(lags), size_of(out));
    const auto evaluate = level().synthesis->autocovariance;
    const ReleasedGil released;
    evaluate(hurst, from, count, to);
  });
  module.def("good_length", level().synthesis->good_length);
  module.def("random_words", [](std::uint64_t seed, std::uint64_t path, std::uint64_t index) {
    return level().synthesis->random_words(seed, path, index);
  });
  module.def("synthesize", synthesize_any);
  bind_synthesizer<double>(module, "Synthesizer64");
  bind_synthesizer<float>(module, "Synthesizer32");
}

}
