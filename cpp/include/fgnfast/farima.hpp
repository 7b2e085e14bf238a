// Exact synthesis of FARIMA(p, d, q).
#ifndef FGNFAST_FARIMA_HPP
#define FGNFAST_FARIMA_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/synthesis/circulant_plan.hpp>
#include <fgnfast/farima_process.hpp>
#include <fgnfast/synthesizer.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// FARIMA(0, d, 0) by circulant embedding, then the ARMA filter, started early enough to have
/// settled to rounding. Embedding the whole covariance instead can give negative eigenvalues.
/// Const members may be called from many threads at once, each with its own Workspace.
class FarimaSynthesizer {
 public:
  /// `mean` and `standard_deviation` are those of the process, not of its innovations.
  FarimaSynthesizer(std::size_t n, const FarimaProcess& process, std::uint64_t seed,
                    double mean = 0, double standard_deviation = 1, const Execution& execution = {})
      : n_(detail::checked_length(n)),
        process_(detail::checked_process(process)),
        seed_(seed),
        mean_(mean),
        deviation_(standard_deviation),
        lead_(detail::settling_time(process.ar, process.ma, detail::Team(execution))),
        unit_(1 /
              std::sqrt(detail::farima_covariance(process, 1, lead_, detail::Team(execution))[0])),
        plan_(detail::fractional_autocovariance(process.d, detail::embedding_lags(n + lead_)),
              *workspace_.slots(1), detail::Team(execution)) {
    detail::check_moments<double>(mean, standard_deviation);
  }

  [[nodiscard]] std::size_t size() const { return n_; }
  /// The memory that the plan holds now, its own workspace included.
  [[nodiscard]] std::size_t bytes() const { return plan_.bytes() + workspace_.bytes(); }
  /// Scratch memory for calls from one thread.
  Workspace& workspace() { return workspace_; }

  /// The number of the path that sample() makes next.
  [[nodiscard]] std::uint64_t next_path() const { return next_path_; }

  void set_moments(double mean, double standard_deviation) {
    detail::check_moments<double>(mean, standard_deviation);
    mean_ = mean;
    deviation_ = standard_deviation;
  }

  void reseed(std::uint64_t seed, std::uint64_t next_path = 0) {
    seed_ = seed;
    next_path_ = next_path;
  }

  /// Writes the next `paths` paths, back to back, as double or float.
  template <class Real>
  void sample(Real* out, std::size_t paths = 1, const Execution& execution = {}) {
    sample_at(next_path_, Rows<Real>{out, paths}, workspace_, execution);
    next_path_ += paths;
  }

  /// Writes the paths numbered from `first`, as double or float.
  template <class Real>
  void sample_at(std::uint64_t first, Rows<Real> out, Workspace& workspace,
                 const Execution& execution = {}) const {
    out.check(n_);
    detail::check_moments<Real>(mean_, deviation_);
    detail::check_path_numbers(first, out.count);
    plan_.for_each_path(seed_, first, out.count, lead_ + n_, workspace, detail::Team(execution),
                        [&](std::size_t row, double* path, detail::Team team) {
                          detail::filter_arma(process_.ar, process_.ma, path, lead_ + n_, team);
                          Real* const target = out.row(row, n_);
                          std::transform(
                              path + lead_, path + lead_ + n_, target,
                              [mean = mean_, deviation = deviation_, unit = unit_](double value) {
                                return static_cast<Real>(mean + deviation * (unit * value));
                              });
                        });
  }

 private:
  std::size_t n_;
  FarimaProcess process_;
  std::uint64_t seed_;
  std::uint64_t next_path_ = 0;
  double mean_;
  double deviation_;
  std::size_t lead_;
  double unit_;
  Workspace workspace_;
  detail::CirculantPlan<double> plan_;
};

/// Path 0 of `seed`, with mean 0 and unit variance.
inline std::vector<double> farima(std::size_t n, const FarimaProcess& process, std::uint64_t seed,
                                  const Execution& execution = {}) {
  FarimaSynthesizer synthesizer(n, process, seed, 0, 1, execution);
  std::vector<double> path(n);
  synthesizer.sample_at(0, Rows<double>{path.data()}, synthesizer.workspace(), execution);
  return path;
}

}
}

#endif
