// The processes beyond the paper: the endless stream, FARIMA and the queue.
#include <pybind11/stl.h>

#include <cstdint>
#include <fgnfast/farima_process.hpp>
#include <fgnfast/queue.hpp>
#include <fgnfast/stream_filter.hpp>
#include <tuple>
#include <vector>

#include "arrays.hpp"
#include "plan_pool.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

/// d, ar and ma.
using Process = std::tuple<double, std::vector<double>, std::vector<double>>;

fgnfast::FarimaProcess to_process(const Process& process) {
  return {std::get<0>(process), std::get<1>(process), std::get<2>(process)};
}

struct Stream {
  std::unique_ptr<engine::Stream> values;
};

/// Reads a copy, so that neither Ctrl-C nor fork() can leave the stream half advanced.
template <class Real>
void read_stream(Stream& stream, py::array& out) {
  auto* const values = output<Real>(out);
  const std::size_t n = size_of(out);
  std::unique_ptr<engine::Stream> copy = stream.values->copy();
  without_gil(1, [&](const fgnfast::Execution& execution) { copy->read(values, n, execution); });
  stream.values = std::move(copy);
}

template <class Real>
void synthesize_farima(py::array& out, const Process& process, double mean, double deviation,
                       std::uint64_t seed, std::uint64_t first, std::size_t workers) {
  const auto rows = as_rows(output<Real>(out), out);
  const auto& [d, ar, ma] = process;
  PlanPool::Key key{key_part(rows.stride), d, key_part(ar.size())};
  key.insert(key.end(), ar.begin(), ar.end());
  key.insert(key.end(), ma.begin(), ma.end());
  auto plan = PlanPool::shared().take<engine::FarimaSampler>(typeid(Process), key);
  const auto make = level().synthesis->farima;
  without_gil(workers, [&](const fgnfast::Execution& execution) {
    if (!plan) plan = make(rows.stride, to_process(process), execution);
    plan->draw({seed, first, mean, deviation}, rows, execution);
  });
  PlanPool::shared().keep(typeid(Process), std::move(key), std::move(plan));
}

}

void bind_processes(py::module_& module) {
  py::class_<Stream>(module, "Stream", py::module_local())
      .def(py::init([](double hurst, std::uint64_t seed, double mean, double deviation) {
        return Stream{level().synthesis->stream(hurst, seed, mean, deviation)};
      }))
      .def("read",
           [](Stream& stream, py::array out) {
             (holds<float>(out) ? read_stream<float> : read_stream<double>)(stream, out);
           })
      .def_property(
          "state", [](const Stream& stream) { return stream.values->state(); },
          [](Stream& stream, const engine::Stream::State& state) {
            stream.values->restore(state);
          });
  module.def("stream_filter", [](double hurst) {
    const fgnfast::StreamFilter filter(hurst);
    return py::make_tuple(filter.gain, filter.decay, filter.weight);
  });
  module.def("farima", [](py::array out, const Process& process, double mean, double deviation,
                          std::uint64_t seed, std::uint64_t first, std::size_t workers) {
    (holds<float>(out) ? synthesize_farima<float> : synthesize_farima<double>)(out, process, mean,
                                                                               deviation, seed,
                                                                               first, workers);
  });
  module.def("queue", [](const py::array& arrivals, double rate, double buffer) {
    const auto* const values = input<double>(arrivals);
    const std::size_t n = size_of(arrivals);
    Array<double> results({std::size_t{2}, n});
    double* const backlog = results.mutable_data();
    without_gil(1, [&](const fgnfast::Execution& /*execution*/) {
      fgnfast::simulate_queue(values, n, rate, buffer, backlog, backlog + n);
    });
    return results;
  });
  module.def("farima_autocovariance", [](const Process& process, std::size_t lags) {
    return to_array(without_gil(1, [&](const fgnfast::Execution& execution) {
      return fgnfast::farima_autocovariance(to_process(process), lags, execution);
    }));
  });
  module.def("settling_time", [](const Process& given) {
    const fgnfast::FarimaProcess process = fgnfast::detail::checked_process(to_process(given));
    return without_gil(1, [&](const fgnfast::Execution& execution) {
      return fgnfast::detail::settling_time(process.ar, process.ma,
                                            fgnfast::detail::Team(execution));
    });
  });
}

}
