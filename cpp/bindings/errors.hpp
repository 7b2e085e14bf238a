// The core's errors as Python's.
#ifndef FGNFAST_BINDINGS_ERRORS_HPP
#define FGNFAST_BINDINGS_ERRORS_HPP

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <array>
#include <cstddef>
#include <fgnfast/detail/runtime/refusal.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace bindings {

/// The core's messages name what a C++ caller wrote.
inline std::string in_python_names(std::string message) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 5> names{
      {{"standard_deviation", "std"},
       {"tolerance", "tol"},
       {"Method::paxson", "method 'paxson'"},
       {"Approximation::paxson and Approximation::truncated",
        "the approximations 'paxson' and 'truncated'"},
       {"the options must have 1 <= first_octave < last_octave",
        "octaves must be (first, last) with 1 <= first < last"}}};
  for (const auto& [theirs, ours] : names) {
    if (const std::size_t place = message.find(theirs); place != std::string::npos)
      message.replace(place, theirs.size(), ours);
  }
  return message;
}

/// A ValueError whose attribute `refusal` holds the code, the points that are needed, the predicate
/// and the row of the batch.
inline void set_value_error(const fgnfast_detail::Refusal& refusal,
                            std::optional<std::size_t> row = {}) {
  static constexpr std::array<const char*, 5> codes{"other", "too_short", "not_a_number",
                                                    "infinite", "not_a_price"};
  const pybind11::object error =
      pybind11::handle(PyExc_ValueError)(in_python_names(refusal.what()));
  const char* const predicate = refusal.predicate();
  error.attr("refusal") =
      pybind11::make_tuple(codes.at(static_cast<std::size_t>(refusal.fault())), refusal.needed(),
                           in_python_names(predicate == nullptr ? "" : predicate), row);
  pybind11::set_error(PyExc_ValueError, error);
}

}

#endif
