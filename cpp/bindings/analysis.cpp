// analyze.

#include "estimate_rows.hpp"
#include "topics.hpp"

namespace bindings {
namespace {

/// None for a series that could not be used.
py::object figures_of(const fgnfast::Analysis& found) {
  if (std::isnan(found.hurst)) return py::none();
  py::list findings;
  py::list cycles;
  py::list shifts;
  for (const fgnfast::Finding finding : found.findings) findings.append(static_cast<int>(finding));
  for (const fgnfast::Cycle& cycle : found.cycles)
    cycles.append(py::make_tuple(cycle.period, cycle.amplitude));
  for (const fgnfast::LevelShift& shift : found.shifts)
    shifts.append(py::make_tuple(shift.index, shift.size));
  const fgnfast::FittedSpectrum& fitted = found.spectrum;
  std::vector<double> spectrum;
  for (const auto* row : {&fitted.frequency, &fitted.power, &fitted.total, &fitted.fgn,
                          &fitted.error, &fitted.wander})
    spectrum.insert(spectrum.end(), row->begin(), row->end());
  py::dict figures;
  const auto set = [&](const char* name, const auto& value) { figures[name] = value; };
  set("findings", findings);
  set("n", found.n);
  set("kind", static_cast<int>(found.kind));
  set("suggested_kind", static_cast<int>(found.suggested_kind));
  set("other_kind", static_cast<int>(found.other_kind));
  set("is_kind_clear", found.is_kind_clear);
  set("missing", found.missing);
  set("outliers", found.outliers);
  set("cycles", cycles);
  set("rise", found.rise);
  set("shifts", shifts);
  set("wander", found.wander);
  set("skewness", found.skewness);
  set("kurtosis", found.kurtosis);
  set("uses_ranks", found.uses_ranks);
  set("volatility", found.volatility);
  set("ar", found.ar);
  set("ma", found.ma);
  set("error_share", found.error_share);
  set("finest_scale", found.finest_scale);
  set("spectrum", to_array(std::move(spectrum)));
  set("profile_hurst", to_array(found.profile_hurst));
  set("profile", to_array(found.profile));
  return figures;
}

}

void bind_analysis(py::module_& module) {
  module.def("analyze", [](const py::array& x, Run run, int kind, bool gaps) {
    const fgnfast::AnalysisOptions options{
        kind < 0 ? std::nullopt : std::optional(static_cast<fgnfast::Kind>(kind)), gaps};
    const auto results =
        estimate_rows(level().diagnosis->analyzer, x, options,
                      PlanPool::Key{static_cast<double>(kind), gaps ? 1.0 : 0.0}, run);
    py::list figures;
    for (const fgnfast::Analysis& found : results) figures.append(figures_of(found));
    return py::make_tuple(to_table(results, interval_cells,
                                   [](double* cell, const fgnfast::Analysis& found) {
                                     append(cell, found.intervals);
                                   }),
                          figures);
  });
}

}
