// The inner loops of reading and writing files. They gain nothing from wider vectors.
#include <pybind11/stl.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <fgnfast/io/capture_reader.hpp>
#include <fgnfast/io/number_text.hpp>
#include <fgnfast/io/table_text.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "arrays.hpp"
#include "topics.hpp"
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

/// Cells that become one array of bytes of a fixed width, with no Python object for each.
class Texts {
 public:
  /// One long cell would set the width of all, so cells are cut to this.
  static constexpr std::size_t longest = 200;

  void add(std::string_view cell) {
    cell = cell.substr(0, longest);
    joined_.append(cell);
    sizes_.push_back(static_cast<std::uint8_t>(cell.size()));
    width_ = std::max(width_, cell.size());
  }

  [[nodiscard]] py::array to_array() const {
    py::array cells(py::dtype("S" + std::to_string(width_)), sizes_.size());
    auto* place = static_cast<char*>(cells.mutable_data());
    std::fill_n(place, width_ * sizes_.size(), '\0');
    std::size_t start = 0;
    for (const std::size_t size : sizes_) {
      start += joined_.copy(place, size, start);
      place += width_;
    }
    return cells;
  }

 private:
  std::string joined_;
  std::vector<std::uint8_t> sizes_;
  std::size_t width_ = 1;
};

/// Reads columns of numbers, one of plain times, and the text of others. Whatever is not plain
/// goes to `rules`, whose methods return the value or raise: number(field, line), time(field,
/// line), and odd_row(text, line), which returns the row's fields. It also gets comment(text,
/// line).
struct TableParser {
  char separator;
  char decimal;
  std::size_t min_fields;
  std::size_t max_fields;
  bool starts_with_number;
  std::optional<std::size_t> time_column;
  /// In nanoseconds.
  std::int64_t time_unit;
  std::vector<std::size_t> number_columns;
  std::vector<std::size_t> text_columns;
  py::object rules;
  /// The number of the last line read.
  std::int64_t line;
  /// Of those so far that hold nothing, in a table of one column.
  std::vector<std::int64_t> blank_lines = {};

  /// `text` holds whole lines. Returns each row's line, time and numbers, and for each column of
  /// text an array of its cells.
  py::tuple parse(std::string_view text) {
    FieldSplitter splitter(separator);
    Columns columns{{},
                    {},
                    std::vector<std::vector<double>>(number_columns.size()),
                    std::vector<Texts>(text_columns.size())};
    const bool is_bare =
        max_fields == 1 && number_columns.size() == 1 && !time_column && text_columns.empty();
    while (!text.empty()) {
      ++line;
      const std::string_view row = fgnfast::detail::take_line(text);
      // The commonest file needs no splitting.
      if (const auto number =
              is_bare ? fgnfast::detail::plain_number(row, decimal) : std::nullopt) {
        columns.lines.push_back(line);
        columns.numbers[0].push_back(*number);
        continue;
      }
      const auto& fields = splitter.split(row);
      if (fields.empty()) {
        if (max_fields == 1 && fgnfast::detail::trimmed(row).empty()) blank_lines.push_back(line);
        if (row.size() > 1 && (row[0] == '#' || row[0] == '%') && row[1] != ' ')
          rules.attr("comment")(py::bytes(row), line);
        continue;
      }
      if (fields.size() < min_fields || fields.size() > max_fields ||
          (starts_with_number && starts_with_letter(fields[0]))) {
        const auto mended =
            rules.attr("odd_row")(py::bytes(row), line).cast<std::vector<std::string>>();
        take({mended.begin(), mended.end()}, columns);
      } else {
        take(fields, columns);
      }
    }
    py::list numbers;
    for (std::vector<double>& own : columns.numbers) numbers.append(to_array(std::move(own)));
    py::list texts;
    for (const Texts& cells : columns.texts) texts.append(cells.to_array());
    return py::make_tuple(to_array(std::move(columns.lines)), to_array(std::move(columns.times)),
                          numbers, texts);
  }

  struct Columns {
    std::vector<std::int64_t> lines;
    std::vector<std::int64_t> times;
    std::vector<std::vector<double>> numbers;
    std::vector<Texts> texts;
  };

  void take(const std::vector<std::string_view>& fields, Columns& columns) const {
    const auto field = [&](std::size_t column) {
      return column < fields.size() ? fields[column] : std::string_view("");
    };
    columns.lines.push_back(line);
    if (time_column) {
      const std::string_view cell = field(*time_column);
      columns.times.push_back(
          or_by_rule(fgnfast::detail::plain_nanoseconds(cell, decimal, time_unit), "time", cell));
    }
    for (std::size_t k = 0; k < number_columns.size(); ++k) {
      const std::string_view cell = field(number_columns[k]);
      columns.numbers[k].push_back(
          or_by_rule(fgnfast::detail::plain_number(cell, decimal), "number", cell));
    }
    for (std::size_t k = 0; k < text_columns.size(); ++k)
      columns.texts[k].add(field(text_columns[k]));
  }

  static bool starts_with_letter(std::string_view field) {
    return !field.empty() &&
           ((field[0] >= 'A' && field[0] <= 'Z') || (field[0] >= 'a' && field[0] <= 'z'));
  }

  template <class T>
  T or_by_rule(std::optional<T> plain, const char* rule, std::string_view cell) const {
    return plain ? *plain : rules.attr(rule)(py::bytes(cell), line).template cast<T>();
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

void bind_files(py::module_& module) {
  using Column = std::optional<std::size_t>;
  module.def("split_fields", split_fields);
  module.def("parse_row", parse_row);
  module.def("format_rows", [](const py::array& table) {
    return holds<float>(table) ? format_rows<float>(table) : format_rows<double>(table);
  });
  py::class_<TableParser>(module, "TableParser", py::module_local())
      .def(py::init<char, char, std::size_t, std::size_t, bool, Column, std::int64_t,
                    std::vector<std::size_t>, std::vector<std::size_t>, py::object, std::int64_t>())
      .def("parse", &TableParser::parse)
      .def_readonly("blank_lines", &TableParser::blank_lines);
  using fgnfast::CaptureReader;
  py::class_<CaptureReader>(module, "CaptureReader", py::module_local())
      .def(py::init<>())
      .def_static("recognises", &CaptureReader::recognises)
      .def("feed",
           [](CaptureReader& reader, std::string_view piece) {
             CaptureReader::Packets packets;
             without_gil(
                 1, [&](const fgnfast::Execution& /*execution*/) { reader.feed(piece, packets); });
             return py::make_tuple(to_array(std::move(packets.nanoseconds)),
                                   to_array(std::move(packets.sizes)));
           })
      .def_property_readonly("started", &CaptureReader::started)
      .def_property_readonly("unfinished_bytes", &CaptureReader::unfinished_bytes)
      .def_property_readonly("untimed_packets", &CaptureReader::untimed_packets)
      .def_property_readonly("untimed_bytes", &CaptureReader::untimed_bytes);
}

}
