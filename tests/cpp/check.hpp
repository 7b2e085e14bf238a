// The few lines of test framework that the C++ tests need, so that they have no dependency.
#ifndef FGNFAST_TESTS_CHECK_HPP
#define FGNFAST_TESTS_CHECK_HPP

#include <cmath>
#include <iterator>
#include <sstream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace check {

struct Test {
  const char* name;
  void (*run)();
};

inline std::vector<Test>& tests() {
  static std::vector<Test> all;
  return all;
}

inline bool add(Test test) noexcept {
  tests().push_back(test);
  return true;
}

template <class T>
std::string shown(const T& value) {
  std::ostringstream text;
  text.precision(17);
  if constexpr (std::is_enum_v<T>) {
    text << static_cast<int>(value);
  } else if constexpr (std::is_scalar_v<T> || std::is_convertible_v<T, std::string>) {
    text << value;
  } else {
    std::size_t count = 0;
    for (const auto& item : value) {
      if (++count <= 6) text << shown(item) << ' ';
    }
    text << '(' << count << " values)";
  }
  return text.str();
}

/// `found` says what the values were, if the check failed.
struct Outcome {
  bool holds;
  std::string found;
};

/// The left side of a check, waiting for its comparison.
template <class T>
struct Left {
  const T& value;

#define FGNFAST_COMPARISON(op)                                                                   \
  template <class U>                                                                             \
  Outcome operator op(const U& other) const {                                                    \
    if constexpr (std::is_integral_v<T> && std::is_integral_v<U>) {                              \
      if (static_cast<long double>(value) op static_cast<long double>(other)) return {true, {}}; \
    } else if (value op other) {                                                                 \
      return {true, {}};                                                                         \
    }                                                                                            \
    return {false, shown(value) + " against " + shown(other)};                                   \
  }
  FGNFAST_COMPARISON(==)
  FGNFAST_COMPARISON(!=)
  FGNFAST_COMPARISON(<)
  FGNFAST_COMPARISON(<=)
  FGNFAST_COMPARISON(>)
  FGNFAST_COMPARISON(>=)
#undef FGNFAST_COMPARISON
};

/// Its <= binds as tightly as any comparison, and so takes the left side alone.
struct Splitter {
  template <class T>
  Left<T> operator<=(const T& value) const {
    return {value};
  }
};

inline void that(const Outcome& outcome, const char* condition, const char* file, int line) {
  if (outcome.holds) return;
  throw std::runtime_error(std::string(file) + ":" + std::to_string(line) + ": " + condition +
                           "\n  found: " + outcome.found);
}

inline void that(Left<Outcome> left, const char* condition, const char* file, int line) {
  that(left.value, condition, file, line);
}

inline void that(Left<bool> left, const char* condition, const char* file, int line) {
  that(Outcome{left.value, "false"}, condition, file, line);
}

inline Outcome near(double a, double b, double tolerance) {
  if (std::abs(a - b) <= tolerance) return {true, {}};
  return {false, shown(a) + " against " + shown(b)};
}

/// Whether `action` throws an Error whose message holds `words`.
template <class Error = std::invalid_argument, class Action>
Outcome refuses(const char* words, const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return {std::string(error.what()).find(words) != std::string::npos, error.what()};
  }
  return {false, "no error"};
}

}

#define TEST(name)                                            \
  static void name();                                         \
  static const bool name##_added = check::add({#name, name}); \
  static void name()

// One comparison a check: && and || do not compile.
#pragma GCC diagnostic ignored "-Wparentheses"
#define CHECK(...) check::that(check::Splitter() <= __VA_ARGS__, #__VA_ARGS__, __FILE__, __LINE__)

#endif
