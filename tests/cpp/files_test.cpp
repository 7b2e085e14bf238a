#include <fgnfast/io/number_text.hpp>

#include "check.hpp"

TEST(numbers_read_alike_with_and_without_from_chars) {
  using fgnfast::detail::number_by_strtod;
  using fgnfast::detail::plain_number;
  for (const auto& [text, value] : {std::pair("-1.5e3", -1500.0), std::pair(".25", 0.25),
                                    std::pair("0.30000000000000004", 0.1 + 0.2)}) {
    CHECK(number_by_strtod(text).value_or(7) == value);
    CHECK(plain_number(text, '.').value_or(7) == value);
  }
  for (const char* const text :
       {"", "-", "+1", " 1", "1e", "0x10", "nan", "1e999", "1,5", "1.2.3"}) {
    CHECK(!number_by_strtod(text));
    CHECK(!plain_number(text, '.'));
  }
  CHECK(plain_number("1,5", ',').value_or(7) == 1.5);
}
