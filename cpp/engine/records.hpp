// Results by name: a record for each series, stored a field at a time.
#ifndef FGNFAST_ENGINE_RECORDS_HPP
#define FGNFAST_ENGINE_RECORDS_HPP

#include <algorithm>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <memory>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace engine {

struct Field {
  enum class Type { real, whole, flag };
  enum class Form {
    number,
    list,    ///< of `width` values in every record
    ragged,  ///< a record's values stop at its entry in `ends`
  };

  std::string_view name;
  Type type;
  Form form;
  /// It is the same in every record, and is stored once.
  bool is_shared;
  std::size_t width = 1;
  std::vector<double> values = {};
  std::vector<std::size_t> ends = {};
  /// In place of `values`, for the numbers of a batch: a part of Records::block().
  double* column = nullptr;

  [[nodiscard]] const double* of_record(std::size_t index) const {
    if (column != nullptr) return column + index;
    if (is_shared || index == 0) return values.data();
    return values.data() + (form == Form::ragged ? ends[index - 1] : index * width);
  }
};

/// Every record must be given the same fields, in the same order. Names are string literals.
class Records {
 public:
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): a vector would first fill it with zeros
  using Block = std::shared_ptr<double[]>;

  /// If more than one is expected, no more than that may be started.
  explicit Records(std::size_t expected = 1) : expected_(expected) { fields_.reserve(8); }

  Records& start() {
    cursor_ = 0;
    if (++count_ == 2 && expected_ > 1) move_numbers_to_block();
    return *this;
  }

  template <class T>
  FGNFAST_INLINE void add(std::string_view name, T value) {
    if (block_) {
      fields_[cursor_++].column[count_ - 1] = static_cast<double>(value);
    } else {
      append(next<T>(name, Field::Form::number, false, 1), static_cast<double>(value));
    }
  }
  template <class T>
  void add(std::string_view name, const std::vector<T>& values) {
    append(next<T>(name, Field::Form::list, false, values.size()), values);
  }
  template <class T>
  void add_ragged(std::string_view name, const std::vector<T>& values) {
    Field& field = next<T>(name, Field::Form::ragged, false, 0);
    append(field, values);
    field.ends.push_back(field.values.size());
  }
  /// One member of each item.
  template <class Item, class T>
  void add_ragged(std::string_view name, const std::vector<Item>& items, T Item::* member) {
    std::vector<T> values;
    values.reserve(items.size());
    for (const Item& item : items) values.push_back(item.*member);
    add_ragged(name, values);
  }

  template <class T>
  FGNFAST_INLINE void share(std::string_view name, T value) {
    Field& field = next<T>(name, Field::Form::number, true, 1);
    if (count_ == 1) append(field, static_cast<double>(value));
  }
  template <class T>
  void share(std::string_view name, const std::vector<T>& values) {
    Field& field = next<T>(name, Field::Form::list, true, values.size());
    if (count_ == 1) append(field, values);
  }

  /// Keeps the names, the widths and what is shared.
  void drop_records() {
    count_ = 0;
    for (Field& field : fields_) {
      if (!field.is_shared) field.values.clear();
      field.ends.clear();
    }
  }

  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] std::vector<Field>& fields() { return fields_; }

  /// Null if there is none.
  [[nodiscard]] const Field* find(std::string_view name) const {
    const auto found = std::find_if(fields_.begin(), fields_.end(),
                                    [name](const Field& field) { return field.name == name; });
    return found == fields_.end() ? nullptr : &*found;
  }

 private:
  template <class T>
  FGNFAST_INLINE Field& next(std::string_view name, Field::Form form, bool is_shared,
                             std::size_t width) {
    constexpr Field::Type type = std::is_same_v<T, bool>       ? Field::Type::flag
                                 : std::is_floating_point_v<T> ? Field::Type::real
                                                               : Field::Type::whole;
    if (cursor_ == fields_.size()) open(name, type, form, is_shared, width);
    return fields_[cursor_++];
  }

  __attribute__((noinline)) void open(std::string_view name, Field::Type type, Field::Form form,
                                      bool is_shared, std::size_t width) {
    fields_.push_back({name, type, form, is_shared, width});
    fields_.back().values.reserve(width *
                                  (is_shared || form == Field::Form::number ? 1 : expected_));
  }

  /// One allocation, and then one store a number: a short series' record must cost next to nothing.
  __attribute__((noinline)) void move_numbers_to_block() {
    const auto is_number = [](const Field& field) {
      return field.form == Field::Form::number && !field.is_shared;
    };
    const auto count =
        static_cast<std::size_t>(std::count_if(fields_.begin(), fields_.end(), is_number));
    // Columns a power of two apart would compete for the same lines of the cache.
    const std::size_t stride = expected_ + 24;
    block_ = Block(new double[count * stride]);
    double* column = block_.get();
    for (Field& field : fields_) {
      if (!is_number(field)) continue;
      *column = field.values[0];
      field.column = std::exchange(column, column + stride);
    }
  }

  __attribute__((noinline)) static void append(Field& field, double value) {
    field.values.push_back(value);
  }

  template <class T>
  static void append(Field& field, const std::vector<T>& values) {
    if constexpr (std::is_same_v<T, double>) {
      field.values.insert(field.values.end(), values.begin(), values.end());
    } else {
      for (const T value : values) field.values.push_back(static_cast<double>(value));
    }
  }

  std::vector<Field> fields_;
  Block block_;
  std::size_t expected_;
  std::size_t count_ = 0;
  std::size_t cursor_ = 0;
};

}

#endif
