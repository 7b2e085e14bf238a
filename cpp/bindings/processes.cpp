// The processes beyond the paper: the endless stream, those next to fGn, and the queue.
#include <pybind11/stl.h>

#include <cstdint>
#include <fgnfast/farima_process.hpp>
#include <fgnfast/queue.hpp>
#include <fgnfast/stream_filter.hpp>
#include <vector>

#include "by_name.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

fgnfast::FarimaProcess to_process(const py::dict& given) {
  const engine::Options options = to_options(given);
  return {options.get<double>("d"), options.get<engine::Values>("ar"),
          options.get<engine::Values>("ma")};
}

struct Stream {
  std::unique_ptr<engine::Stream> values;
};

/// Neither Ctrl-C nor fork() may leave the stream half advanced. A short read keeps the GIL, and a
/// long one works on a copy.
template <class Real>
void read_stream(Stream& stream, py::array& out) {
  auto* const values = output<Real>(out);
  const std::size_t n = size_of(out);
  if (n < 8192) {
    stream.values->read(values, n, {});
    return;
  }
  std::unique_ptr<engine::Stream> copy = stream.values->copy();
  without_gil(1, [&](const fgnfast::Execution& execution) { copy->read(values, n, execution); });
  stream.values = std::move(copy);
}

/// A covariance is as long as its path, so it is compared where it lies, and not copied to a key.
template <class Real>
struct KeptProcess : engine::Plan {
  engine::Options options;
  std::unique_ptr<engine::ProcessSampler<Real>> sampler;

  /// For options whose key is this one's.
  [[nodiscard]] bool is_of(const py::dict& given) const {
    bool is_same = true;
    auto own = options.entries.begin();
    for_each_option(
        given, [&](std::string_view /*name*/, const double* begin, const double* /*end*/) {
          const engine::Values& values = (own++)->second;
          is_same = is_same && (values.empty() || std::memcmp(values.data(), begin,
                                                              sizeof(double) * values.size()) == 0);
        });
    return is_same;
  }

  [[nodiscard]] std::size_t bytes() const {
    std::size_t total = sampler->bytes();
    for (const auto& entry : options.entries) total += sizeof(double) * entry.second.size();
    return total;
  }
};

template <class Real>
void sample_process(std::string_view name, const py::dict& given, py::array& out,
                    std::optional<py::array>& brownian, bool is_given, const engine::Draw& draw,
                    std::size_t workers) {
  using Plan = KeptProcess<Real>;
  const auto rows = as_rows(output<Real>(out), out);
  engine::Driver<Real> driver;
  if (brownian) driver = {as_rows(output<Real>(*brownian), *brownian), is_given};
  PlanPool::Key key = key_of(name, rows.stride, given, 256);
  auto plan = PlanPool::shared().take<Plan>(typeid(Plan), key);
  if (!plan || !plan->is_of(given)) {
    plan = std::make_unique<Plan>();
    plan->options = to_options(given);
  }
  const auto make = std::get<engine::MakeProcess<Real>>(level().synthesis->processes);
  without_gil(workers, [&](const fgnfast::Execution& execution) {
    if (!plan->sampler) plan->sampler = make(name, {rows.stride, plan->options, execution});
    plan->sampler->draw(draw, rows, driver, execution);
  });
  PlanPool::shared().keep(typeid(Plan), std::move(key), std::move(plan));
}

void fractional_difference(const py::array& x, double d, py::array out, std::size_t workers) {
  using Plan = engine::Difference;
  const auto series = as_rows(input<double>(x), x);
  const auto rows = as_rows(output<double>(out), out);
  PlanPool::Key key{key_part(rows.stride), d};
  auto plan = PlanPool::shared().take<Plan>(typeid(Plan), key);
  const auto make = level().synthesis->difference;
  without_gil(workers, [&](const fgnfast::Execution& execution) {
    if (!plan) plan = make(rows.stride, d, execution);
    plan->apply(series, rows, execution);
  });
  PlanPool::shared().keep(typeid(Plan), std::move(key), std::move(plan));
}

}

void bind_processes(py::module_& module) {
  py::class_<Stream>(module, "Stream", py::module_local())
      .def(py::init([](double hurst, std::uint64_t seed, double mean, double deviation,
                       std::optional<std::uint64_t> path) {
        return Stream{level().synthesis->stream(hurst, seed, mean, deviation, path)};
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
  module.def("sample_process", [](std::string_view name, const py::dict& options, py::array out,
                                  std::optional<py::array> brownian, bool is_given, double mean,
                                  double deviation, std::uint64_t seed, std::uint64_t first,
                                  std::size_t workers) {
    const auto sample = holds<float>(out) ? sample_process<float> : sample_process<double>;
    sample(name, options, out, brownian, is_given, {seed, first, mean, deviation}, workers);
  });
  module.def("fractional_difference", fractional_difference);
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
  module.def("farima_autocovariance", [](const py::dict& given, std::size_t lags) {
    const fgnfast::FarimaProcess process = to_process(given);
    return to_array(without_gil(1, [&](const fgnfast::Execution& execution) {
      return fgnfast::farima_autocovariance(process, lags, execution);
    }));
  });
  module.def("settling_time", [](const py::dict& given) {
    const fgnfast::FarimaProcess process = fgnfast::detail::checked_process(to_process(given));
    return without_gil(1, [&](const fgnfast::Execution& execution) {
      return fgnfast::detail::settling_time(process.ar, process.ma,
                                            fgnfast::detail::Team(execution));
    });
  });
}

}
