// Plainly written numbers, read quickly and without regard to the locale.
#ifndef FGNFAST_IO_NUMBER_TEXT_HPP
#define FGNFAST_IO_NUMBER_TEXT_HPP

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <fgnfast/io/table_text.hpp>
#include <optional>
#include <string_view>
#include <system_error>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A finite number such as -1.5e3. Anything else is left to the caller's slower rules.
inline std::optional<double> plain_number([[maybe_unused]] std::string_view text,
                                          [[maybe_unused]] char decimal) {
#if defined(__cpp_lib_to_chars)
  std::array<char, 48> respelt;
  if (decimal != '.') {
    if (text.size() > respelt.size() || text.find('.') != std::string_view::npos)
      return std::nullopt;
    std::replace_copy(text.begin(), text.end(), respelt.begin(), decimal, '.');
    text = {respelt.data(), text.size()};
  }
  double value = 0;

  const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
  if (result.ec == std::errc() && result.ptr == text.data() + text.size() && std::isfinite(value))
    return value;
#endif
  return std::nullopt;
}

/// A time such as 1700000000.25, in units of so many nanoseconds, as whole nanoseconds. No double
/// holds today's dates that finely.
inline std::optional<std::int64_t> plain_nanoseconds(std::string_view text, char decimal,
                                                     std::int64_t unit = 1000000000) {
  constexpr std::int64_t limit = 9000000000000000000;
  std::int64_t units = 0;
  std::size_t i = 0;
  for (; i < text.size() && is_digit(text[i]) && units < limit / 10; ++i)
    units = 10 * units + (text[i] - '0');
  std::int64_t total = 0;
  if (i == 0 || (i < text.size() && text[i] != decimal) ||
      __builtin_mul_overflow(units, unit, &total) || total >= limit)
    return std::nullopt;
  std::int64_t place = unit;
  for (++i; i < text.size(); ++i) {
    if (!is_digit(text[i])) return std::nullopt;
    if (place == 1 && text[i] >= '5') ++total;
    place /= 10;
    total += place * (text[i] - '0');
  }
  return total;
}

}
}
}

#endif
