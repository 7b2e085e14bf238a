// Options by name, as the engine's callers give them.
#ifndef FGNFAST_ENGINE_OPTIONS_HPP
#define FGNFAST_ENGINE_OPTIONS_HPP

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace engine {

using Values = std::vector<double>;

/// Each is a list of numbers. A flag, a count or a member of an enum is a list of one.
struct Options {
  std::vector<std::pair<std::string, Values>> entries;

  /// These three leave `target` as it is if the option was not given.
  template <class T>
  void read(std::string_view name, T& target) const {
    if (const Values* const values = find(name)) target = converted<T>(values->at(0));
  }
  template <class T>
  void read(std::string_view name, std::optional<T>& target) const {
    if (const Values* const values = find(name)) target = converted<T>(values->at(0));
  }
  template <class T>
  void read(std::string_view name, std::vector<T>& target) const {
    const Values* const values = find(name);
    if (values == nullptr) return;
    target.clear();
    for (const double value : *values) target.push_back(converted<T>(value));
  }

  template <class T>
  [[nodiscard]] T get(std::string_view name) const {
    T value{};
    read(name, value);
    return value;
  }

 private:
  [[nodiscard]] const Values* find(std::string_view name) const {
    for (const auto& [own, values] : entries)
      if (own == name) return &values;
    return nullptr;
  }

  template <class T>
  static T converted(double value) {
    using Plain = std::conditional_t<std::is_enum_v<T>, int, T>;
    return static_cast<T>(static_cast<Plain>(value));
  }
};

/// What mle and pooled have in common.
template <class LikelihoodOptions>
void read_measurement(const Options& given, LikelihoodOptions& options) {
  given.read("measurement_error", options.measurement_error);
  given.read("known_error", options.known_error);
  given.read("exposure", options.exposure);
  given.read("point", options.point);
}

}

#endif
