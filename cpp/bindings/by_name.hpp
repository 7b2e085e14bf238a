// Options and results cross as dicts.
#ifndef FGNFAST_BINDINGS_BY_NAME_HPP
#define FGNFAST_BINDINGS_BY_NAME_HPP

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "arrays.hpp"
#include "plan_pool.hpp"

namespace bindings {

/// A value is a number, an array of float64, or None for the default.
inline engine::Options to_options(const py::dict& given) {
  engine::Options options;
  options.entries.reserve(given.size());
  for (const auto& [name, value] : given) {
    if (value.is_none()) continue;
    options.entries.emplace_back(name.cast<std::string>(),
                                 py::isinstance<py::array>(value)
                                     ? to_vector(py::reinterpret_borrow<py::array>(value))
                                     : engine::Values{value.cast<double>()});
  }
  return options;
}

/// What tells the plan of this name, length and options from any other.
inline PlanPool::Key key_of(std::string_view name, std::size_t n, const engine::Options& options) {
  PlanPool::Key key;
  key.reserve(64);
  const auto append = [&key](const auto& part) {
    key.push_back(key_part(part.size()));
    key.insert(key.end(), part.begin(), part.end());
  };
  key.push_back(key_part(n));
  append(name);
  for (const auto& [option, values] : options.entries) {
    append(option);
    append(values);
  }
  return key;
}

using Shape = std::vector<py::ssize_t>;

template <class T>
py::object array_of(const double* values, const Shape& shape) {
  Array<T> array(shape);
  std::transform(values, values + array.size(), array.mutable_data(),
                 [](double value) { return static_cast<T>(value); });
  return std::move(array);
}

/// A Python number if the shape is empty.
inline py::object to_python(engine::Field::Type type, const double* values, const Shape& shape) {
  using Type = engine::Field::Type;
  if (type == Type::real)
    return shape.empty() ? py::float_(*values) : array_of<double>(values, shape);
  if (type == Type::flag)
    return shape.empty() ? py::bool_(*values != 0) : array_of<bool>(values, shape);
  return shape.empty() ? py::int_(static_cast<std::int64_t>(*values))
                       : array_of<std::int64_t>(values, shape);
}

/// A ragged field is a list with an array for each record, or the array itself if there is one
/// series. Any other has the shape of the batch, and then its own width.
inline py::object to_python(engine::Field& field, const Shape& batch) {
  using Form = engine::Field::Form;
  if (field.form == Form::ragged) {
    py::list arrays;
    for (std::size_t k = 0; k < field.ends.size(); ++k) {
      const double* const own = field.of_record(k);
      arrays.append(to_python(field.type, own, {field.values.data() + field.ends[k] - own}));
    }
    return batch.empty() ? py::object(arrays[0]) : py::object(arrays);
  }
  Shape shape = field.is_shared ? Shape{} : batch;
  if (field.form == Form::list) shape.push_back(static_cast<py::ssize_t>(field.width));
  constexpr std::size_t worth_handing_over = 1024;
  if (field.type == engine::Field::Type::real && field.values.size() >= worth_handing_over)
    return to_array(std::move(field.values)).reshape(shape);
  return to_python(field.type, field.values.data(), shape);
}

inline py::dict to_dict(engine::Records records, const Shape& batch = {}) {
  py::dict fields;
  for (engine::Field& field : records.fields())
    fields[py::str(field.name.data(), field.name.size())] = to_python(field, batch);
  return fields;
}

}

#endif
