// The few lines of test framework that the C++ tests need, so that they have no dependency.
#ifndef FGNFAST_TESTS_CHECK_HPP
#define FGNFAST_TESTS_CHECK_HPP

#include <cmath>
#include <stdexcept>
#include <string>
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

inline void that(bool holds, const char* condition, const char* file, int line) {
  if (!holds)
    throw std::runtime_error(std::string(file) + ":" + std::to_string(line) + ": " + condition);
}

inline bool near(double a, double b, double tolerance) { return std::abs(a - b) <= tolerance; }

/// Whether `action` throws an Error whose message holds `words`.
template <class Error = std::invalid_argument, class Action>
bool refuses(const char* words, const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return std::string(error.what()).find(words) != std::string::npos;
  }
  return false;
}

}

#define TEST(name)                                            \
  static void name();                                         \
  static const bool name##_added = check::add({#name, name}); \
  static void name()

#define CHECK(...) check::that((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

#endif
