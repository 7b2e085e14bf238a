// The processes next to fGn, by name. They are compiled with fGn, whose kernels they share.
#ifndef FGNFAST_ENGINE_PROCESSES_HPP
#define FGNFAST_ENGINE_PROCESSES_HPP

#include <fgnfast/farima.hpp>
#include <fgnfast/fou.hpp>
#include <fgnfast/fractional_difference.hpp>
#include <fgnfast/from_autocovariance.hpp>
#include <fgnfast/power_law.hpp>
#include <fgnfast/riemann_liouville.hpp>

#include "engine.hpp"

namespace engine {
inline namespace FGNFAST_ISA {

template <class Real, class Synthesizer>
class CoreProcess final : public ProcessSampler<Real> {
 public:
  explicit CoreProcess(Synthesizer plan) : plan_(std::move(plan)) {}

  [[nodiscard]] std::size_t bytes() const override { return plan_.bytes(); }

  void draw(const Draw& draw, Rows<Real> out, Driver<Real> driver,
            const Execution& execution) override {
    plan_.reseed(draw.seed);
    if constexpr (std::is_same_v<Synthesizer, fgnfast::RiemannLiouvilleSynthesizer<Real>>) {
      const auto [data, count, stride] = driver.rows;
      driver.is_given
          ? plan_.sample_given(draw.first, out, {data, count, stride}, plan_.workspace(), execution)
          : plan_.sample_at(draw.first, out, driver.rows, plan_.workspace(), execution);
    } else {
      plan_.set_moments(draw.mean, draw.standard_deviation);
      plan_.sample_at(draw.first, out, plan_.workspace(), execution);
    }
  }

 private:
  Synthesizer plan_;
};

/// The request's n is the length of a row.
template <class Real>
std::unique_ptr<ProcessSampler<Real>> make_process(std::string_view name, const Request& request) {
  const auto& [n, given, execution] = request;
  const auto number = [&request](std::string_view option) {
    return request.options.get<double>(option);
  };
  const auto kept = [](auto plan) {
    return std::make_unique<CoreProcess<Real, decltype(plan)>>(std::move(plan));
  };
  if (name == "farima") {
    const fgnfast::FarimaProcess process{number("d"), given.get<Values>("ar"),
                                         given.get<Values>("ma")};
    return kept(fgnfast::FarimaSynthesizer(n, process, 0, 0, 1, execution));
  }
  if (name == "power_law") return kept(fgnfast::PowerLawSynthesizer<Real>(n, number("beta"), 0, 0));
  if (name == "riemann_liouville")
    return kept(
        fgnfast::RiemannLiouvilleSynthesizer<Real>(n - 1, number("hurst"), 0, number("length")));
  if (name == "fou") {
    return kept(fgnfast::FouSynthesizer<Real>(n - 1, number("hurst"), number("reversion"), 0,
                                              {number("length"), 0, 0}, execution));
  }
  if (name == "from_autocovariance")
    return kept(fgnfast::AutocovarianceSynthesizer<Real>(given.get<Values>("autocovariance"), 0, 0,
                                                         execution));
  throw std::logic_error("the engine has no process " + std::string(name));
}

class CoreDifference final : public Difference {
 public:
  CoreDifference(std::size_t n, double d, const Execution& execution) : plan_(n, d, execution) {}

  [[nodiscard]] std::size_t bytes() const override { return plan_.bytes(); }
  void apply(Rows<const double> x, Rows<double> out, const Execution& execution) override {
    plan_.apply(x, out, plan_.workspace(), execution);
  }

 private:
  fgnfast::FractionalDifference plan_;
};

inline std::unique_ptr<Difference> make_difference(std::size_t n, double d,
                                                   const Execution& execution) {
  return std::make_unique<CoreDifference>(n, d, execution);
}

}
}

#endif
