// analyze, prediction, the slower estimators and the tests of fit.
#include <fgnfast/abry_veitch.hpp>
#include <fgnfast/analyze.hpp>
#include <fgnfast/beran.hpp>
#include <fgnfast/detail/rolling/constancy_model.hpp>
#include <fgnfast/detail/validation/coarse_scales.hpp>
#include <fgnfast/farima_whittle.hpp>
#include <fgnfast/normality.hpp>
#include <fgnfast/periodogram.hpp>
#include <fgnfast/predict.hpp>
#include <fgnfast/scaling.hpp>

#include "fitter.hpp"

namespace engine {
namespace {

using fgnfast::detail::FittedProcess;
using fgnfast::detail::Team;

class CorePrediction final : public Prediction {
 public:
  explicit CorePrediction(fgnfast::Prediction law) : law_(std::move(law)) {}

  [[nodiscard]] const fgnfast::PredictionOptions& parameters() const override {
    return law_.parameters();
  }
  [[nodiscard]] const Values& mean() const override { return law_.mean(); }
  [[nodiscard]] const Values& standard_deviation() const override {
    return law_.standard_deviation();
  }
  void sample_at(std::uint64_t seed, std::uint64_t first, Rows<double> out,
                 const Execution& execution) const override {
    law_.sample_at(seed, first, out, execution);
  }

 private:
  fgnfast::Prediction law_;
};

std::unique_ptr<Prediction> predict(const double* x, std::size_t n, std::size_t steps,
                                    const fgnfast::PredictionOptions& options,
                                    const Execution& execution) {
  return std::make_unique<CorePrediction>(fgnfast::Prediction(x, n, steps, options, execution));
}

Values fitted_spectrum(const Process& process, std::size_t n, const Execution& execution) {
  return FittedProcess{process.hurst, process.farima}.spectrum(n, Team(execution));
}

fgnfast::FitTest coarse_scales(const Process& process, std::size_t n, const double* power,
                               const double* density, const Execution& execution) {
  return fgnfast::detail::coarse_scales_of({process.hurst, process.farima}, n, power, density,
                                           Team(execution));
}

Values normality_simulations(const Process& process, std::size_t n, const Execution& execution) {
  return fgnfast::detail::normality_simulations({process.hurst, process.farima}, n,
                                                Team(execution));
}

}

extern "C" const Diagnosis* FGNFAST_JOIN(engine_diagnosis_, FGNFAST_ISA)() {
  static constexpr Diagnosis table{
      make_fitter<fgnfast::Analyzer>,
      make_fitter<fgnfast::FarimaEstimator>,
      make_fitter<fgnfast::AbryVeitchEstimator>,
      predict,
      [](const double* x, std::size_t n, const Execution& execution) {
        return fgnfast::periodogram(x, n, execution);
      },
      [](const double* x, std::size_t n, const Execution& execution) {
        return fgnfast::variance_time(x, n, execution);
      },
      [](const double* x, std::size_t n, const Execution& execution) {
        return fgnfast::rescaled_range(x, n, execution);
      },
      [](const double* x, std::size_t n, const Execution& execution) {
        return fgnfast::anderson_darling(x, n, execution);
      },
      [](auto... given) { return fgnfast::gridded_anderson_darling(given...); },
      fgnfast::beran_statistic,
      fitted_spectrum,
      coarse_scales,
      normality_simulations,
      fgnfast::detail::normality_pvalue,
      [](const auto& rolling, const auto& estimator, auto& kept, const Execution& execution) {
        return fgnfast::detail::ConstancyModel(rolling, estimator, Team(execution)).test(kept);
      }};
  return &table;
}

}
