// Why a series cannot be used, as a code and its figures beside the words. Callers that are built
// for another instruction set catch it, so it lies outside its namespace.
#ifndef FGNFAST_DETAIL_RUNTIME_REFUSAL_HPP
#define FGNFAST_DETAIL_RUNTIME_REFUSAL_HPP

#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/runtime/config.hpp>
#include <stdexcept>
#include <string>

namespace fgnfast_detail {

enum class Fault : std::uint8_t { other, too_short, not_a_number, infinite, not_a_price };

/// Its message is a subject, which names the series, and then a predicate. A caller that has a
/// better name for the series keeps the predicate alone.
class Refusal : public std::invalid_argument {
 public:
  Refusal(const std::string& subject, const std::string& predicate, Fault fault = Fault::other,
          std::size_t needed = 0)
      : std::invalid_argument(subject + " " + predicate),
        predicate_start_(subject.size() + 1),
        fault_(fault),
        needed_(needed) {}
  explicit Refusal(const std::string& sentence) : std::invalid_argument(sentence) {}

  static Refusal of(const std::invalid_argument& error) {
    const auto* const refusal = dynamic_cast<const Refusal*>(&error);
    return refusal != nullptr ? *refusal : Refusal(error.what());
  }

  /// Null if the message has another form.
  [[nodiscard]] const char* predicate() const {
    return predicate_start_ == 0 ? nullptr : what() + predicate_start_;
  }
  [[nodiscard]] Fault fault() const { return fault_; }
  /// The points that a series which is too short must have.
  [[nodiscard]] std::size_t needed() const { return needed_; }

 private:
  std::size_t predicate_start_ = 0;
  Fault fault_ = Fault::other;
  std::size_t needed_ = 0;
};

[[noreturn]] FGNFAST_SELDOM inline void refuse_x(const std::string& predicate) {
  throw Refusal("x", predicate);
}

[[noreturn]] FGNFAST_SELDOM inline void refuse_length(std::size_t n, std::size_t needed) {
  throw Refusal("x",
                "has " + std::to_string(n) + " points, but at least " + std::to_string(needed) +
                    " are needed",
                Fault::too_short, needed);
}

}

#endif
