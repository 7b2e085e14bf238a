// NumPy arrays as the core sees them. The Python layer has done all converting: nothing is copied.
#ifndef FGNFAST_BINDINGS_ARRAYS_HPP
#define FGNFAST_BINDINGS_ARRAYS_HPP

#include <pybind11/numpy.h>

#include <cstddef>
#include <fgnfast/rows.hpp>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

namespace bindings {

namespace py = pybind11;

template <class T>
using Array = py::array_t<T, py::array::c_style>;

template <class T>
bool holds(const py::array& array) {
  return py::isinstance<Array<T>>(array);
}

inline std::size_t size_of(const py::array& array) {
  return static_cast<std::size_t>(array.size());
}

inline std::size_t row_length(const py::array& array) {
  return static_cast<std::size_t>(array.shape(array.ndim() - 1));
}

template <class T>
const T* input(const py::array& array) {
  if (!holds<T>(array)) throw py::type_error("expected a C-contiguous array of another type");
  return static_cast<const T*>(array.data());
}

template <class T>
T* output(py::array& array) {
  input<T>(array);
  return static_cast<T*>(array.mutable_data());
}

/// The last axis of `array`, which starts at `data`, as rows.
template <class T>
fgnfast::Rows<T> as_rows(T* data, const py::array& array) {
  const std::size_t length = row_length(array);
  return {data, length == 0 ? 0 : size_of(array) / length, length};
}

/// The same for a table whose rows are contiguous, however far apart they start.
inline fgnfast::Rows<const double> input_rows(const py::array& x) {
  constexpr py::ssize_t size = sizeof(double);
  if (x.ndim() != 2 || holds<double>(x)) return as_rows(input<double>(x), x);
  if (!py::isinstance<py::array_t<double>>(x) || x.strides(1) != size || x.strides(0) <= 0 ||
      x.strides(0) % size != 0)
    throw py::type_error("expected rows of contiguous float64");
  return {static_cast<const double*>(x.data()), static_cast<std::size_t>(x.shape(0)),
          static_cast<std::size_t>(x.strides(0) / size)};
}

inline std::vector<double> to_vector(const py::array& array) {
  const auto* const values = input<double>(array);
  return {values, values + size_of(array)};
}

/// Keeps `memory` for as long as an array needs it.
template <class Memory>
py::object owner_of(Memory memory) {
  auto owned = std::make_unique<Memory>(std::move(memory));
  py::capsule owner(owned.get(), [](void* kept) { delete static_cast<Memory*>(kept); });
  [[maybe_unused]] const Memory* const handed_over = owned.release();
  return std::move(owner);
}

/// Hands a vector's memory to NumPy.
template <class T>
Array<T> to_array(std::vector<T> values) {
  const auto size = static_cast<py::ssize_t>(values.size());
  const T* const data = values.data();  // a move keeps it
  return Array<T>(size, data, owner_of(std::move(values)));
}

}

#endif
