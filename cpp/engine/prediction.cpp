// Forecasts and filled gaps.
#include <fgnfast/predict.hpp>

#include "engine.hpp"

namespace engine {
namespace {

class CorePrediction final : public Prediction {
 public:
  explicit CorePrediction(fgnfast::Prediction law) : law_(std::move(law)) {}

  [[nodiscard]] Records moments() const override {
    Records record;
    record.start().add("mean", law_.mean());
    record.add("std", law_.standard_deviation());
    record.add("hurst", law_.parameters().hurst.value_or(0));
    record.add("noise_mean", law_.parameters().mean.value_or(0));
    record.add("noise_std", law_.parameters().standard_deviation.value_or(0));
    return record;
  }
  void sample_at(std::uint64_t seed, std::uint64_t first, Rows<double> out,
                 const Execution& execution) const override {
    law_.sample_at(seed, first, out, execution);
  }

 private:
  fgnfast::Prediction law_;
};

std::unique_ptr<Prediction> predict(const double* x, const Request& request) {
  fgnfast::PredictionOptions options;
  request.options.read("kind", options.kind);
  request.options.read("hurst", options.hurst);
  request.options.read("mean", options.mean);
  request.options.read("std", options.standard_deviation);
  return std::make_unique<CorePrediction>(fgnfast::Prediction(
      x, request.n, request.options.get<std::size_t>("steps"), options, request.execution));
}

}

extern "C" MakePrediction FGNFAST_JOIN(engine_prediction_, FGNFAST_ISA)() { return predict; }

}
