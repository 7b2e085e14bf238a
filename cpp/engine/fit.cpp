// Models, and their fits.
#include <fgnfast/detail/fit/colouring.hpp>
#include <fgnfast/fit.hpp>

#include "engine.hpp"

namespace engine {
namespace {

std::optional<Unusable> fit_rows(const FitRequest& request, std::vector<fgnfast::Fit>& fits,
                                 const BatchRules& rules, const Execution& execution) {
  namespace detail = fgnfast::detail;
  const std::size_t n = request.n;
  const detail::Contest shared = detail::contest_for(n, request.models, request.options);
  const detail::BatchSchedule schedule(request.x.count, n, detail::Team(execution), 256);
  fits.resize(request.x.count);
  // The first series that fails is the one that is named, whatever the threads do.
  std::optional<Unusable> unusable;
  std::mutex mutex;
  schedule.run([&](std::size_t row, std::size_t slot) {
    if (const std::scoped_lock lock(mutex); unusable && unusable->row < row) return;
    try {
      const double* const errors = request.errors.count > 0 ? request.errors.row(row, n) : nullptr;
      fits[row] = shared.run(request.x.row(row, n), errors, schedule.team_of(slot));
    } catch (const std::invalid_argument& error) {
      const std::scoped_lock lock(mutex);
      if (!rules.goes_on && (!unusable || row < unusable->row))
        unusable = Unusable{detail::Refusal::of(error), row};
    }
    if (rules.progress != nullptr) rules.progress->done.fetch_add(1, std::memory_order_relaxed);
  });
  return unusable;
}

void colour(const fgnfast::Model& model, const Values& times, Rows<double> paths, std::size_t n,
            const Execution& execution) {
  namespace detail = fgnfast::detail;
  detail::colour(detail::complete_noise(model), times, paths, n, detail::Team(execution));
}

}

extern "C" const Modelling* FGNFAST_JOIN(engine_modelling_, FGNFAST_ISA)() {
  namespace models = fgnfast::models;
  static const Modelling entries{models::checked,  models::parse,           models::text,
                                 models::spectrum, models::allan_deviation, colour,
                                 fit_rows};
  return &entries;
}

}
