// Options and results cross as dicts.
#ifndef FGNFAST_BINDINGS_BY_NAME_HPP
#define FGNFAST_BINDINGS_BY_NAME_HPP

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "arrays.hpp"
#include "plan_pool.hpp"

namespace bindings {

/// Calls use(name, begin, end). A value is a number, an array of float64, or None for the default.
template <class Use>
void for_each_option(const py::dict& given, const Use& use) {
  for (const auto& [key, value] : given) {
    if (value.is_none()) continue;
    const auto name = key.template cast<std::string_view>();
    if (PyFloat_Check(value.ptr()) || PyLong_Check(value.ptr())) {
      const double number = PyFloat_AsDouble(value.ptr());
      use(name, &number, &number + 1);
    } else {
      const auto array = value.template cast<py::array>();
      use(name, input<double>(array), input<double>(array) + size_of(array));
    }
  }
}

inline engine::Options to_options(const py::dict& given) {
  engine::Options options;
  options.entries.reserve(given.size());
  for_each_option(given, [&](std::string_view name, const double* begin, const double* end) {
    options.entries.emplace_back(name, engine::Values(begin, end));
  });
  return options;
}

/// What tells the plan of this name, length and options from any other. It holds no more
/// than `most` values of an option.
inline PlanPool::Key key_of(std::string_view name, std::size_t n, const py::dict& options,
                            std::ptrdiff_t most = PTRDIFF_MAX) {
  PlanPool::Key key;
  key.reserve(64);
  const auto append = [&](auto begin, auto end) {
    key.push_back(static_cast<double>(end - begin));
    key.insert(key.end(), begin, begin + std::min(end - begin, most));
  };
  key.push_back(key_part(n));
  append(name.begin(), name.end());
  for_each_option(options, [&](std::string_view option, const double* begin, const double* end) {
    append(option.begin(), option.end());
    append(begin, end);
  });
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
inline py::object to_python(engine::Field& field, const Shape& batch, const py::object& block) {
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
  if (field.type == engine::Field::Type::real && field.column != nullptr)
    return Array<double>(shape, field.column, block);
  constexpr std::size_t worth_handing_over = 1024;
  if (field.type == engine::Field::Type::real && field.values.size() >= worth_handing_over)
    return to_array(std::move(field.values)).reshape(shape);
  return to_python(field.type, field.of_record(0), shape);
}

/// Making and hashing each name again would be much of a short call. The names are literals, so
/// their addresses tell them apart. They are never freed: daemon threads may outlive the module.
inline py::handle python_name(std::string_view name) {
  static auto* const known = new std::unordered_map<const char*, PyObject*>();
  PyObject*& text = (*known)[name.data()];
  if (text == nullptr) text = PyUnicode_InternFromString(std::string(name).c_str());
  if (text == nullptr) throw py::error_already_set();
  return text;
}

inline py::dict to_dict(engine::Records records, const Shape& batch = {}) {
  py::dict fields;
  const py::object block = records.block() ? owner_of(records.block()) : py::object();
  for (engine::Field& field : records.fields())
    fields[python_name(field.name)] = to_python(field, batch, block);
  return fields;
}

}

#endif
