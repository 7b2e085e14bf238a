// Plainly written numbers, read quickly and without regard to the locale.
#ifndef FGNFAST_IO_NUMBER_TEXT_HPP
#define FGNFAST_IO_NUMBER_TEXT_HPP

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <fgnfast/io/table_text.hpp>
#include <optional>
#include <string_view>
#include <system_error>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// For standard libraries without a floating-point from_chars, such as Apple's. Under a locale with
/// a decimal comma it stops at the point, and so gives nothing.
inline std::optional<double> number_by_strtod(std::string_view text) {
  std::array<char, 48> terminated{};
  if (text.empty() || text.size() >= terminated.size() || text[0] == '+' ||
      text.find_first_not_of("0123456789.eE+-") != std::string_view::npos)
    return std::nullopt;
  text.copy(terminated.data(), text.size());
  char* end = nullptr;
  const double value = std::strtod(terminated.data(), &end);
  return *end == '\0' && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// A finite number such as -1.5e3. Anything else is left to the caller's slower rules.
inline std::optional<double> plain_number(std::string_view text, char decimal) {
  std::array<char, 48> respelt;
  if (decimal != '.') {
    if (text.size() > respelt.size() || text.find('.') != std::string_view::npos)
      return std::nullopt;
    std::replace_copy(text.begin(), text.end(), respelt.begin(), decimal, '.');
    text = {respelt.data(), text.size()};
  }
#if defined(__cpp_lib_to_chars)
  double value = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
  if (result.ec == std::errc() && result.ptr == text.data() + text.size() && std::isfinite(value))
    return value;
  return std::nullopt;
#else
  return number_by_strtod(text);
#endif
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
