// The inner loops of reading and writing files. They gain nothing from wider vectors.
#include <pybind11/stl.h>

#include <array>
#include <charconv>
#include <fgnfast/io/capture_reader.hpp>
#include <fgnfast/io/number_text.hpp>
#include <fgnfast/io/table_text.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "arrays.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

using fgnfast::detail::FieldSplitter;

py::list split_fields(std::string_view line, char separator) {
  FieldSplitter splitter(separator);
  py::list fields;
  for (const std::string_view field : splitter.split(line)) fields.append(py::bytes(field));
  return fields;
}

/// Reads one column of numbers, one of times, or both. Whatever is not plain goes to `rules`,
/// whose methods return the value or raise: number(field, line), size(field, line), time(field,
/// line) and odd_row(text, line).
struct TableParser {
  char separator;
  char decimal;
  std::size_t min_fields;
  std::size_t max_fields;
  bool starts_with_number;
  std::optional<std::size_t> time_column;
  std::optional<std::size_t> number_column;
  /// The numbers are packet sizes, which must be whole and not negative.
  bool sizes;
  py::object rules;
  /// The number of the last line read.
  std::size_t line;

  /// `text` holds whole lines.
  py::tuple parse(std::string_view text) {
    FieldSplitter splitter(separator);
    std::vector<std::int64_t> times;
    std::vector<double> numbers;
    while (!text.empty()) {
      ++line;
      const std::string_view row = fgnfast::detail::take_line(text);
      if (max_fields == 1 && !time_column) {  // the commonest file needs no splitting
        if (const auto number = fgnfast::detail::plain_number(row, decimal)) {
          numbers.push_back(*number);
          continue;
        }
      }
      const auto& fields = splitter.split(row);
      if (fields.empty()) continue;
      if (fields.size() < min_fields || fields.size() > max_fields ||
          (starts_with_number && starts_with_letter(fields[0]))) {
        rules.attr("odd_row")(py::bytes(row), line);
      }
      if (time_column)
        times.push_back(read(fields, *time_column, fgnfast::detail::plain_nanoseconds, "time"));
      if (number_column) {
        numbers.push_back(read(fields, *number_column,
                               sizes ? plain_size : fgnfast::detail::plain_number,
                               sizes ? "size" : "number"));
      }
    }
    return py::make_tuple(to_array(std::move(times)), to_array(std::move(numbers)));
  }

  static std::optional<double> plain_size(std::string_view field, char decimal) {
    const std::optional<double> size = fgnfast::detail::plain_number(field, decimal);
    return size && *size >= 0 && *size < 0x1p32 && *size == std::floor(*size) ? size : std::nullopt;
  }

  static bool starts_with_letter(std::string_view field) {
    return !field.empty() &&
           ((field[0] >= 'A' && field[0] <= 'Z') || (field[0] >= 'a' && field[0] <= 'z'));
  }

  template <class T>
  T read(const std::vector<std::string_view>& fields, std::size_t column,
         std::optional<T> (&plain)(std::string_view, char), const char* rule) const {
    const std::string_view field = column < fields.size() ? fields[column] : "";
    const std::optional<T> value = plain(field, decimal);
    return value ? *value : rules.attr(rule)(py::bytes(field), line).template cast<T>();
  }
};

/// Every field of one row, as a number. `rules` is as for TableParser.
Array<double> parse_row(std::string_view text, char separator, char decimal,
                        const py::object& rules, std::size_t line) {
  FieldSplitter splitter(separator);
  std::vector<double> numbers;
  for (const std::string_view field : splitter.split(text)) {
    const std::optional<double> plain = fgnfast::detail::plain_number(field, decimal);
    numbers.push_back(plain ? *plain : rules.attr("number")(py::bytes(field), line).cast<double>());
  }
  return to_array(std::move(numbers));
}

/// A line a row, with the shortest text that reads back as the same number.
template <class Real>
py::bytes format_rows(const py::array& table) {
  const auto* const values = input<Real>(table);
  const std::size_t columns = row_length(table);
  std::string text;
  std::array<char, 32> digits{};
  for (std::size_t i = 0; i < size_of(table); ++i) {
    text.append(digits.data(),
                std::to_chars(digits.data(), digits.data() + digits.size(), values[i]).ptr);
    text.push_back((i + 1) % columns == 0 ? '\n' : ' ');
  }
  return {text};
}

}
}

PYBIND11_MODULE(_records, module) {
  namespace py = pybind11;
  using bindings::TableParser;
  using Column = std::optional<std::size_t>;
  module.def("split_fields", bindings::split_fields);
  module.def("parse_row", bindings::parse_row);
  module.def("format_rows", [](const py::array& table) {
    return bindings::holds<float>(table) ? bindings::format_rows<float>(table)
                                         : bindings::format_rows<double>(table);
  });
  py::class_<TableParser>(module, "TableParser")
      .def(py::init<char, char, std::size_t, std::size_t, bool, Column, Column, bool, py::object,
                    std::size_t>())
      .def("parse", &TableParser::parse);
  using fgnfast::CaptureReader;
  py::class_<CaptureReader>(module, "CaptureReader")
      .def(py::init<>())
      .def_static("recognises", &CaptureReader::recognises)
      .def("feed",
           [](CaptureReader& reader, std::string_view piece) {
             CaptureReader::Packets packets;
             bindings::without_gil(
                 1, [&](const fgnfast::Execution& /*execution*/) { reader.feed(piece, packets); });
             return py::make_tuple(bindings::to_array(std::move(packets.nanoseconds)),
                                   bindings::to_array(std::move(packets.sizes)));
           })
      .def_property_readonly("started", &CaptureReader::started)
      .def_property_readonly("unfinished_bytes", &CaptureReader::unfinished_bytes)
      .def_property_readonly("untimed_packets", &CaptureReader::untimed_packets)
      .def_property_readonly("untimed_bytes", &CaptureReader::untimed_bytes);
}
