#include <complex>
#include <fgnfast/detail/fft/fft_shape.hpp>
#include <fgnfast/random.hpp>
#include <random>

#include "check.hpp"

namespace {

template <class Real>
void check_elementary_functions(double ulp) {
  using One = fgnfast::detail::Pack<Real, 1>;
  std::mt19937_64 engine(1);
  std::uniform_real_distribution<double> uniform(-40, 40);
  for (int i = 0; i < 20000; ++i) {
    const auto x = static_cast<Real>(uniform(engine));
    const auto positive = static_cast<Real>(std::exp(x / (i % 2 == 0 ? 1 : 1000)));
    const auto logarithm = static_cast<double>(std::log(static_cast<long double>(positive)));
    CHECK(check::near(fgnfast::detail::log(One(positive)).first(), logarithm,
                      3 * ulp * std::abs(logarithm)));
    const auto z = fgnfast::detail::polar(One(1), One(x));
    const long double angle = std::acos(-1.0L) * x;
    CHECK(check::near(z.real.first(), static_cast<double>(std::cos(angle)), 3 * ulp));
    CHECK(check::near(z.imag.first(), static_cast<double>(std::sin(angle)), 3 * ulp));
  }
}

}

TEST(elementary_functions_match_the_standard_library) {
  check_elementary_functions<double>(0x1p-52);
  check_elementary_functions<float>(0x1p-23);
  for (int step = -4000; step < 400; ++step) {
    const double x = std::exp(step / 100.0);
    const auto root = fgnfast::detail::positive_root(fgnfast::detail::Pack<double, 1>(x));
    CHECK(check::near(root.first() / std::sqrt(x), 1, 0x1p-51));
  }
  for (int step = -6990; step < 6990; ++step) {
    const double x = step / 10.0;
    CHECK(check::near(
        fgnfast::detail::exp(fgnfast::detail::Pack<double, 1>(x)).first() / std::exp(x), 1, 5e-16));
  }
}

TEST(philox_gives_the_published_answers) {
  using Words = std::array<std::uint32_t, 4>;
  CHECK(fgnfast::random_words(0, 0, 0) == Words{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8});
  CHECK(fgnfast::random_words(~0ULL, ~0ULL, ~0ULL) ==
        Words{0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd});
  CHECK(fgnfast::random_words(0x299f31d0a4093822, 0x0370734413198a2e, 0x85a308d3243f6a88) ==
        Words{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1});
  const auto expected = std::polar(std::sqrt(-std::log(0x6627e8d5e169c.8p-52)),
                                   2 * std::acos(-1.0) * 0xbc57ac4c9b00dp-52);
  CHECK(std::abs(fgnfast::random_gaussian(0, 0, 0) - expected) < 2e-15);
}

TEST(good_lengths_match_a_plain_search) {
  std::size_t next = 0;
  for (std::size_t n = 5000; n >= 1; --n) {
    std::size_t rest = n;
    for (const std::size_t factor : {2U, 3U, 5U}) {
      while (rest % factor == 0) rest /= factor;
    }
    if (rest == 1 && n % 2 == 0) next = n;
    CHECK(fgnfast::detail::good_length(n) == next);
  }
}
