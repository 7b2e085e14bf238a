// Forecasts and filled gaps.
#include "by_name.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

std::unique_ptr<engine::Prediction> make_prediction(const py::array& x, const py::dict& given) {
  const auto* const values = input<double>(x);
  const std::size_t n = size_of(x);
  const engine::Options options = to_options(given);
  return without_gil(1, [&, predict = level().predict](const fgnfast::Execution& execution) {
    return predict(values, {n, options, execution});
  });
}

}

void bind_prediction(py::module_& module) {
  using engine::Prediction;
  py::class_<Prediction>(module, "Prediction", py::module_local())
      .def(py::init(&make_prediction))
      .def("moments", [](const Prediction& prediction) { return to_dict(prediction.moments()); })
      .def("sample", [](const Prediction& prediction, py::array out, std::uint64_t seed,
                        std::uint64_t first, std::size_t workers) {
        const auto rows = as_rows(output<double>(out), out);
        without_gil(workers, [&](const fgnfast::Execution& execution) {
          prediction.sample_at(seed, first, rows, execution);
        });
      });
}

}
