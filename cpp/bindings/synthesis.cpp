// The spectrum, the autocovariance and synthesis.
#include <pybind11/stl.h>

#include <cstdint>
#include <fgnfast/fbm.hpp>
#include <fgnfast/synthesizer.hpp>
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

fgnfast::SynthesisOptions to_options(const Recipe& recipe) {
  const auto& [method, approximation, terms, mean, deviation] = recipe;
  return {static_cast<fgnfast::Method>(method), static_cast<fgnfast::Approximation>(approximation),
          terms, mean, deviation};
}

/// `hursts` holds one value, or one a row. With `length`, rows hold fBm, which has one more point.
template <class Real>
void synthesize(py::array& out, const double* hursts, bool one_a_row,
                const fgnfast::SynthesisOptions& options, std::uint64_t seed, std::uint64_t first,
                std::optional<double> length, std::size_t workers) {
  using Plan = fgnfast::Synthesizer<Real>;
  const auto rows = as_rows(output<Real>(out), out);
  fgnfast::detail::check_moments<Real>(options.mean, options.standard_deviation);
  if (rows.count == 0) return;
  const std::size_t start = length ? 1 : 0;
  const std::size_t n = rows.stride - start;
  const PlanPool::Key key{static_cast<double>(n), static_cast<double>(options.method),
                          static_cast<double>(options.approximation), key_part(options.terms)};
  auto plan = PlanPool::shared().take<Plan>(key);
  without_gil(workers, [&](const fgnfast::Execution& execution) {
    if (!plan) plan = std::make_shared<Plan>(n, hursts[0], seed, options, execution);
    plan->reseed(seed);
    plan->set_moments(options.mean, options.standard_deviation);
    const fgnfast::Rows<Real> noise{rows.data + start, rows.count, rows.stride};
    if (one_a_row) {
      plan->sample_each(hursts, first, noise, plan->workspace(), execution);
    } else {
      plan->set_hurst(hursts[0], execution);
      plan->sample_at(first, noise, plan->workspace(), execution);
    }
    if (!length) return;
    const auto team = fgnfast::detail::Team(execution).for_work(rows.count * n);
    fgnfast::detail::parallel_for(rows.count, team, [&](std::size_t row, std::size_t /*member*/) {
      fgnfast::integrate_noise(rows.row(row, n), n, hursts[one_a_row ? row : 0], *length);
    });
  });
  PlanPool::shared().keep(key, std::move(plan));
}

void synthesize_any(py::array out, const py::object& hurst, const Recipe& recipe,
                    std::uint64_t seed, std::uint64_t first, std::optional<double> length,
                    std::size_t workers) {
  const bool one_a_row = !py::isinstance<py::float_>(hurst);
  const double single = one_a_row ? 0 : hurst.cast<double>();
  const double* hursts = &single;
  if (one_a_row) {
    const auto each = hurst.cast<py::array>();
    if (size_of(each) * row_length(out) != size_of(out))
      throw py::value_error("hurst needs one value a path");
    hursts = input<double>(each);
  }
  const auto run = holds<float>(out) ? synthesize<float> : synthesize<double>;
  run(out, hursts, one_a_row, to_options(recipe), seed, first, length, workers);
}

/// A plan that Python threads may share. The GIL guards the path counter and the workspace.
template <class Real>
class SharedSynthesizer {
 public:
  SharedSynthesizer(std::size_t n, double hurst, const Recipe& recipe, std::uint64_t seed)
      : plan_(without_gil(1, [&](const fgnfast::Execution& execution) {
          return fgnfast::Synthesizer<Real>(n, hurst, seed, to_options(recipe), execution);
        })) {}

  void sample(py::array out, std::optional<std::uint64_t> first, std::size_t workers) {
    const auto rows = as_rows(output<Real>(out), out);
    const std::uint64_t start = first.value_or(next_path);
    if (!first) next_path += rows.count;
    // A call that finds the workspace taken gets an empty one.
    fgnfast::Workspace workspace = std::exchange(plan_.workspace(), {});
    try {
      without_gil(workers, [&](const fgnfast::Execution& execution) {
        plan_.sample_at(start, rows, workspace, execution);
      });
    } catch (...) {
      if (!first && next_path == start + rows.count) next_path = start;
      throw;
    }
    plan_.workspace() = std::move(workspace);
  }

  std::uint64_t next_path = 0;

 private:
  fgnfast::Synthesizer<Real> plan_;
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
    const fgnfast::Spectrum density(hurst, static_cast<fgnfast::Approximation>(approximation),
                                    terms);
    const auto* const from = input<double>(frequencies);
    auto* const to = output<double>(out);
    const std::size_t count = std::min(size_of(frequencies), size_of(out));
    without_gil(1, [&](const fgnfast::Execution& execution) {
      density.evaluate(from, count, to, execution);
    });
  });
  module.def("autocovariance", [](const py::array& lags, py::array out, double hurst) {
    const auto* const from = input<double>(lags);
    auto* const to = output<double>(out);
    const std::size_t count = std::min(size_of(lags), size_of(out));
    const ReleasedGil released;
    fgnfast::Autocovariance(hurst).evaluate(from, count, to);
  });
  module.def("good_length", fgnfast::detail::good_length);
  module.def("random_words", fgnfast::random_words);
  module.def("synthesize", synthesize_any);
  bind_synthesizer<double>(module, "Synthesizer64");
  bind_synthesizer<float>(module, "Synthesizer32");
}

}
