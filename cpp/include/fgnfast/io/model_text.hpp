// A model as text, such as "powerlaw(beta=1) + white" or "farima(1, 1)".
//
//   model    = term { "+" term }
//   term     = name [ "(" [ argument { "," argument } ] ")" ]
//   argument = [ name "=" ] ( number | "none" | list of numbers in round or square brackets )
#ifndef FGNFAST_IO_MODEL_TEXT_HPP
#define FGNFAST_IO_MODEL_TEXT_HPP

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <fgnfast/detail/model/noise.hpp>
#include <fgnfast/io/number_text.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class ModelParser {
 public:
  explicit ModelParser(std::string_view text) : given_(text), text_(text) {
    for (char& letter : text_)
      if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }

  Model model() {
    Model sum;
    do {
      sum.terms.push_back(term());
    } while (takes('+') && sum.terms.size() <= Noise::max_terms);
    if (sum.terms.size() <= Noise::max_terms && next() != std::string::npos) fail("+ or the end");
    return sum;
  }

 private:
  std::size_t next() { return place_ = text_.find_first_not_of(" \t\r\n", place_); }

  bool takes(char mark) {
    if (next() == std::string::npos || text_[place_] != mark) return false;
    ++place_;
    return true;
  }

  std::string_view run_of(std::string_view letters) {
    if (next() == std::string::npos) return {};
    const std::size_t start = std::exchange(place_, text_.find_first_not_of(letters, place_));
    return std::string_view(text_).substr(start, std::min(place_ - start, std::size_t{47}));
  }

  /// Empty if none comes next.
  std::string name() {
    const bool is_name =
        next() != std::string::npos && text_[place_] >= 'a' && text_[place_] <= 'z';
    return std::string(is_name ? run_of("abcdefghijklmnopqrstuvwxyz_0123456789") : "");
  }

  [[noreturn]] void fail(const std::string& wanted) {
    // Only plain letters are quoted, so that the message is valid text wherever it was cut.
    std::string rest(next() == std::string::npos ? "" : given_.substr(place_, 24));
    for (char& letter : rest) letter = letter >= ' ' && letter <= '~' ? letter : '?';
    throw std::invalid_argument(
        "the text is no model, such as 'powerlaw(beta=1) + white': expected " + wanted +
        (rest.empty() ? " at its end" : " at '" + rest + "'"));
  }

  double number() {
    takes('+');
    const std::size_t start = next();
    if (const auto value = plain_number(run_of("0123456789.e+-"), '.')) return *value;
    place_ = start;
    fail("a number");
  }

  template <class Item>
  void list_until(char closing, const Item& item) {
    while (!takes(closing)) {
      item();
      if (takes(closing)) return;
      if (!takes(',')) fail(std::string("a comma or ") + closing);
    }
  }

  Term term() {
    Term own{name()};
    if (own.name.empty()) fail("the name of a term");
    const Family& family = family_named(own.name);
    std::size_t unnamed = 0;
    if (takes('(')) list_until(')', [&] { argument(family, own, unnamed++); });
    return own;
  }

  /// Without a name it is the family's next, or a part of the order.
  void argument(const Family& family, Term& own, std::size_t place) {
    const std::size_t start = next();
    std::string key = name();
    const bool is_named = !key.empty() && takes('=');
    if (!is_named) {
      place_ = start;
      if (!family.is_filtered && place >= family.arguments.size()) fail("no more arguments");
      key = family.is_filtered ? "order" : family.arguments[place].name;
    }
    if (own.arguments.count(key) > 0 && (is_named || !family.is_filtered))
      throw std::invalid_argument(own.name + "." + key + " is given twice");
    const std::size_t value = next();
    if (name() == "none") return;
    place_ = value;
    std::vector<double>& values = own.arguments[key];
    const auto append = [&] { values.push_back(number()); };
    takes('(') ? list_until(')', append) : takes('[') ? list_until(']', append) : append();
  }

  std::string_view given_;
  std::string text_;
  std::size_t place_ = 0;
};

/// With the fewest digits that read back as the same number, whatever the locale.
inline std::string number_text(double value) {
  std::string text;
  for (int digits = 15; digits <= 17 && plain_number(text, '.') != value; ++digits) {
    text = as_text(value, digits);
    std::replace(text.begin(), text.end(), ',', '.');
  }
  return text;
}

inline std::string term_text(const Term& term) {
  std::string inside;
  const auto add = [&](std::string_view name, const std::string& before, const std::string& after) {
    const auto found = term.arguments.find(std::string(name));
    if (found == term.arguments.end()) return;
    inside += (inside.empty() ? "" : ", ") + before;
    for (std::size_t k = 0; k < found->second.size(); ++k)
      inside += (k == 0 ? "" : ", ") + number_text(found->second[k]);
    inside += after;
  };
  add("order", "", "");
  for (const Argument& own : family_named(term.name).arguments) {
    const auto found = term.arguments.find(std::string(own.name));
    if (own.role == Role::setting && found != term.arguments.end() && found->second[0] == own.low)
      continue;
    if (own.role == Role::size) {
      add("ar", "ar=[", "]");
      add("ma", "ma=[", "]");
    }
    add(own.name, std::string(own.name) + "=", "");
  }
  add("seasonal", "seasonal=(", ")");
  return inside.empty() ? term.name : term.name + "(" + inside + ")";
}

}
}
}

#endif
