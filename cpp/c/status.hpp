// Turns exceptions into a status and a message, and holds what every C function checks.
#ifndef FGNFAST_C_STATUS_HPP
#define FGNFAST_C_STATUS_HPP

#include <fgnfast/fgnfast.h>

#include <array>
#include <cstdio>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>

#include "../engine/engine.hpp"

namespace c_interface {

struct InvalidSeries : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Of fixed size, so that a lack of memory can be reported too.
inline std::array<char, 512>& message() {
  static thread_local std::array<char, 512> text{};
  return text;
}

inline fgnfast_status fail(fgnfast_status status, const char* reason) noexcept {
  static_cast<void>(std::snprintf(message().data(), message().size(), "%s", reason));
  return status;
}

template <class Action>
fgnfast_status guarded(const Action& action) noexcept {
  try {
    action();
    return FGNFAST_OK;
  } catch (const InvalidSeries& error) {
    return fail(FGNFAST_INVALID_SERIES, error.what());
  } catch (const std::invalid_argument& error) {
    return fail(FGNFAST_INVALID_ARGUMENT, error.what());
  } catch (const std::bad_alloc&) {
    return fail(FGNFAST_OUT_OF_MEMORY, "out of memory");
  } catch (const std::length_error&) {
    return fail(FGNFAST_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return fail(FGNFAST_INTERNAL_ERROR, error.what());
  } catch (...) {
    return fail(FGNFAST_INTERNAL_ERROR, "an unknown error");
  }
}

template <class T>
T* required(T* pointer, const char* name) {
  if (pointer == nullptr) throw std::invalid_argument(std::string(name) + " is NULL");
  return pointer;
}

/// `make` returns the plan, which the caller then owns.
template <class Plan, class Make>
fgnfast_status create(Plan** plan, const char* name, const Make& make) noexcept {
  return guarded([&] {
    *required(plan, name) = nullptr;
    *plan = std::make_unique<Plan>(make()).release();
  });
}

inline const engine::Level& widest_level() {
  static const engine::Level level =
      engine::supported_levels().at(engine::supported_levels().size() - 1);
  return level;
}

}

#endif
