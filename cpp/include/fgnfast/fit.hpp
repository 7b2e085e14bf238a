// Fits any sum of processes, with a trend, cycles, shifts and regressors, by the exact restricted
// likelihood. Time and memory grow in proportion to the length.
//
//   FitOptions options;
//   options.trend = 1;
//   const Fit found = fit(x, models::power_law() + models::white(), options);
//   const Interval trend = found["trend"].confidence_interval();
#ifndef FGNFAST_FIT_HPP
#define FGNFAST_FIT_HPP

#include <cstddef>
#include <fgnfast/detail/fit/contest.hpp>
#include <fgnfast/execution.hpp>
#include <fgnfast/fit_options.hpp>
#include <fgnfast/models.hpp>
#include <fgnfast/series_view.hpp>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

namespace models {

/// What `fit` chooses from when it is given no model: each base alone, and with white noise, a
/// random walk, or both.
inline std::vector<Model> standard_list(bool is_on_grid = true) {
  const Model walk = is_on_grid ? power_law(2) : fbm(0.5);
  const std::vector<Model> bases =
      is_on_grid ? std::vector{farima(1, 0, {0.0}), power_law(), fgn(), farima(1, 0)}
                 : std::vector{fou(0.5), fbm(), fou()};
  std::vector<Model> list{white(), walk, white() + walk};
  for (const Model& base : bases)
    list.insert(list.end(), {base, base + white(), base + walk, base + white() + walk});
  return list;
}

}

namespace detail {

/// It keeps a reference to the options.
inline Contest contest_for(std::size_t n, const std::vector<Model>& list,
                           const FitOptions& options) {
  if (list.size() > 256)
    reject("a list may hold at most 256 models", static_cast<double>(list.size()));
  const Grid grid(options);
  check_design(n, options, grid);
  std::vector<Entrant> entrants;
  for (const Model& model : list.empty() ? models::standard_list(grid.exists()) : list) {
    entrants.push_back({Noise(model), models::text(model)});
    grid.require_for(entrants.back().noise);
  }
  return {n, std::move(entrants), list.empty(), options, grid};
}

}

/// Ranks the models of a list. An empty one stands for the standard list. NaN in x is a gap.
/// Throws std::invalid_argument for a series, a model or an option that cannot be used.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
Fit fit(const Range& x, const std::vector<Model>& list = {}, const FitOptions& options = {},
        const Execution& execution = {}) {
  SeriesView series(x);
  return detail::contest_for(series.size(), list, options)
      .run(series.doubles(), nullptr, detail::Team(execution));
}

/// It takes only a Model, so that {} means the standard list.
template <class Range, class One, IfSeries<Range> = 0,
          std::enable_if_t<std::is_same_v<One, Model>, int> = 0>
Fit fit(const Range& x, const One& model, const FitOptions& options = {},
        const Execution& execution = {}) {
  return fit(x, std::vector{model}, options, execution);
}

}
}

#endif
