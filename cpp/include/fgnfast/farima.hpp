// Exact synthesis of FARIMA(p, d, q).
#ifndef FGNFAST_FARIMA_HPP
#define FGNFAST_FARIMA_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/synthesis/circulant_plan.hpp>
#include <fgnfast/detail/synthesis/process_synthesizer.hpp>
#include <fgnfast/farima_process.hpp>
#include <fgnfast/synthesizer.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

namespace detail {

/// FARIMA(0, d, 0) by circulant embedding, then the ARMA filter, started early enough to have
/// settled to rounding. Embedding the whole covariance instead can give negative eigenvalues.
class FarimaPaths {
 public:
  FarimaPaths(std::size_t n, const FarimaProcess& process, Scratch& scratch, Team team)
      : n_(checked_length(n)),
        process_(checked_process(process)),
        lead_(settling_time(process.ar, process.ma, team)),
        unit_(1 / std::sqrt(farima_covariance(process, 1, lead_, team)[0])),
        plan_(fractional_autocovariance(process.d, embedding_lags(n + lead_)), scratch, team) {}

  [[nodiscard]] std::size_t size() const { return n_; }
  [[nodiscard]] static double spread() { return 1; }
  [[nodiscard]] const CirculantPlan<double>& engine() const { return plan_; }
  [[nodiscard]] std::size_t bytes() const { return plan_.bytes(); }

  void reserve(Scratch& scratch, Team team) const {
    plan_.reserve(scratch, team);
    scratch.values.reserve<double>(plan_.group_size() * (lead_ + n_));
  }

  template <class Real>
  void draw(const RandomPath& random, PathTarget<Real> target, Scratch& scratch, Team team) const {
    const std::size_t length = lead_ + n_;
    const PathTarget<double> plain{{scratch.values.data<double>(), target.rows.count}, length};
    plan_.draw(random, plain, scratch, team);
    for (std::size_t row = 0; row < target.rows.count; ++row) {
      double* const path = plain.row(row);
      filter_arma(process_.ar, process_.ma, path, length, team);
      std::transform(
          path + lead_, path + length, target.row(row), [target, unit = unit_](double value) {
            return static_cast<Real>(target.mean + target.standard_deviation * (unit * value));
          });
    }
  }

 private:
  std::size_t n_;
  FarimaProcess process_;
  std::size_t lead_;
  double unit_;
  CirculantPlan<double> plan_;
};

}

/// Writes paths as double or float.
class FarimaSynthesizer : public detail::ProcessSynthesizer<detail::FarimaPaths> {
 public:
  /// `mean` and `standard_deviation` are those of the process, not of its innovations.
  FarimaSynthesizer(std::size_t n, const FarimaProcess& process, std::uint64_t seed,
                    double mean = 0, double standard_deviation = 1, const Execution& execution = {})
      : ProcessSynthesizer(seed, mean, standard_deviation, execution, n, process) {}
};

/// Path 0 of `seed`, with mean 0 and unit variance.
inline std::vector<double> farima(std::size_t n, const FarimaProcess& process, std::uint64_t seed,
                                  const Execution& execution = {}) {
  return detail::first_path<double>(FarimaSynthesizer(n, process, seed, 0, 1, execution),
                                    execution);
}

}
}

#endif
