#include <fgnfast/fit.hpp>
#include <fgnfast/synthesizer.hpp>

#include "check.hpp"

TEST(a_model_is_a_sum_of_terms_and_has_a_text) {
  namespace models = fgnfast::models;
  const fgnfast::Model sum = models::power_law(1) + models::white() + models::farima(1, 0, {0.0});
  CHECK(models::text(sum) == "powerlaw(beta=1) + white + farima(1, 0, d=0)");
  CHECK(models::text(models::parse("PowerLaw(1)+white+farima(1,0,d=0)")) == models::text(sum));
  CHECK(check::near(models::allan_deviation(models::white(2), {4})[0], 1, 1e-12));
  CHECK(check::near(models::spectrum(models::fbm(0.5, 1), {std::acos(0.5)})[0], 1, 1e-9));
  CHECK(check::refuses("no value", [&] { return models::spectrum(sum, {1}); }));
  // No part of a text may be read past its end.
  const std::string text = "farima((1,0),ar=[.5,-.2],seasonal=(1,0,4))+fou(None,1e-3)";
  std::size_t read = 0;
  for (std::size_t length = 0; length <= text.size(); ++length)
    read += check::refuses("", [&] { return models::parse(text.substr(0, length)); }).holds ? 0 : 1;
  CHECK(read == 4);
}

TEST(a_fit_finds_its_noise_and_its_coefficients) {
  namespace models = fgnfast::models;
  std::vector<double> x = fgnfast::fgn(300, 0.8, 1, {fgnfast::Method::exact});
  for (std::size_t t = 0; t < x.size(); ++t) x[t] += t % 50 == 7 ? std::nan("") : t >= 100 ? 5 : 0;
  x[200] += 40;
  fgnfast::FitOptions options;
  options.cycles = {12};
  options.shifts = {100};
  options.outliers = fgnfast::Outliers::omit;
  const std::vector list{models::white(), models::fgn(), models::farima(1, 0, {0.0})};
  const fgnfast::Fit found = fgnfast::fit(x, list, options, {2});
  CHECK(found.omitted == std::vector<std::size_t>{200});
  CHECK(found.n == 293);
  CHECK(found.rivals.back().text == "white");
  CHECK(check::near(found["shift1"].value, 5, 4 * found["shift1"].standard_error()));
  CHECK(found.log_likelihood == fgnfast::fit(x, list, options).log_likelihood);
  CHECK(check::refuses("no parameter", [&] { return found["trend"]; }));
}

TEST(only_some_terms_take_uneven_times) {
  namespace models = fgnfast::models;
  const std::vector<double> x = fgnfast::fgn(100, 0.5, 2, {fgnfast::Method::exact});
  fgnfast::FitOptions options;
  for (std::size_t t = 0; t < x.size(); ++t) options.times.push_back(std::pow(t + 1, 1.3));
  options.errors.assign(x.size(), 0.6);
  const fgnfast::Fit found = fgnfast::fit(x, models::white() + models::fbm(0.5), options);
  CHECK(check::near(found["white.std"].value, 0.8, 4 * found["white.std"].standard_error()));
  CHECK(check::refuses("grid", [&] { return fgnfast::fit(x, models::fgn(), options); }));
}
