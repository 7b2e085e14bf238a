// Any statistic of one series, by its name.
#include <pybind11/stl.h>

#include "by_name.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

/// `sorted` holds the values of x, which must then be noise.
py::dict statistic(std::string_view name, const py::dict& given, const py::array& x,
                   double precision, const std::optional<py::array>& sorted) {
  const std::size_t n = size_of(x);
  if (sorted && size_of(*sorted) != n) throw py::value_error("expected the values of x, sorted");
  auto store = SimulationStore<fgnfast_detail::KeptDistances>::take({});
  const engine::OneSeries series{input<double>(x), precision,
                                 sorted ? input<double>(*sorted) : nullptr, &store->kept};
  const engine::Options options = to_options(given);
  engine::Records records;
  without_gil(1,
              [&, compute = level().statistic(name, options)](const fgnfast::Execution& execution) {
                compute(series, {n, options, execution}, records);
              });
  if (!store->kept.empty())
    PlanPool::shared().keep(typeid(fgnfast_detail::KeptDistances), {}, std::move(store));
  const auto count = static_cast<py::ssize_t>(records.size());
  return to_dict(std::move(records), count == 1 ? Shape{} : Shape{count});
}

}

void bind_statistics(py::module_& module) { module.def("statistic", statistic); }

}
