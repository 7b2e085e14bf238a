// Lines and fields of a text table, in any encoding that extends ASCII.
#ifndef FGNFAST_IO_TABLE_TEXT_HPP
#define FGNFAST_IO_TABLE_TEXT_HPP

#include <algorithm>

#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <string_view>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\x1a'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Removes the first line from `text` and returns it. LF, CRLF and CR all end a line.
inline std::string_view take_line(std::string_view& text) {
  std::size_t end = std::min(text.substr(0, 4096).find('\n'), text.size());
  if (end == text.size() ||
      text.substr(0, end == 0 ? 0 : end - 1).find('\r') != std::string_view::npos) {
    end = 0;
    while (end < text.size() && text[end] != '\n' && text[end] != '\r') ++end;
  } else if (end > 0 && text[end - 1] == '\r') {
    --end;
  }
  const std::string_view line = text.substr(0, end);
  text.remove_prefix(std::min(text.size(), end + (text.substr(end, 2) == "\r\n" ? 2 : 1)));
  return line;
}

/// A spreadsheet's error values, such as #N/A, #NV or #DIV/0!, start like comments in any language,
/// but they stand for missing data.
inline bool starts_comment(std::string_view text) {
  if (text.empty()) return false;
  if (text.front() != '#') {
    // Markdown's fences come along when a table is pasted.
    return text.front() == '%' || text.substr(0, 2) == "//" || text.substr(0, 3) == "```" ||
           text.substr(0, 3) == "~~~";
  }
  const std::string_view word = text.substr(0, text.find_first_of(" \t,;|"));
  const bool capitals = word.size() > 2 && std::none_of(word.begin(), word.end(), [](char c) {
                          return c >= 'a' && c <= 'z';
                        });
  return !(capitals && (word.back() == '!' || word.back() == '?' || word.substr(0, 3) == "#N/" ||
                        word == "#NV" || word == "#NB"));
}

class FieldSplitter {
 public:
  /// Two separators are special: any run of blanks, and a run of at least two.
  static constexpr char blanks = ' ';
  static constexpr char wide_gaps = '\v';

  explicit FieldSplitter(char separator) : separator_(separator) {}

  /// The fields, without quotes, padding, comment or trailing empty ones: none for a blank line.
  /// They last until the next call.
  const std::vector<std::string_view>& split(std::string_view line) {
    fields_.clear();
    undoubled_.clear();
    if (starts_comment(trimmed(line))) return fields_;
    std::size_t filled = 0;
    for (;;) {
      while (!line.empty() && is_blank(line.front()) && (by_blanks() || line.front() != separator_))
        line.remove_prefix(1);
      if (line.empty() || (by_blanks() && line.front() == '#' && starts_comment(line))) break;
      const std::size_t quoted = quoted_length(line);
      const std::size_t end = field_end(line, quoted);
      std::string_view field = trimmed(line.substr(0, end));
      if (!field.empty()) filled = fields_.size() + 1;
      if (quoted != 0 && quoted == field.size()) field = trimmed(unquoted(field, line.size()));
      fields_.emplace_back(field.data(), field.size());
      if (end == line.size() || line[end] == '#') break;
      line.remove_prefix(end + 1);
    }
    fields_.resize(filled);
    return fields_;
  }

 private:
  [[nodiscard]] bool by_blanks() const { return separator_ == blanks || separator_ == wide_gaps; }

  /// Of the quoted text that starts the field, with its quotes; 0 if there is none.
  static std::size_t quoted_length(std::string_view text) {
    const char quote = text.front();
    if (quote != '"' && quote != '\'') return 0;
    for (std::size_t i = 1; i < text.size(); ++i) {
      if (text[i] != quote) continue;
      if (i + 1 == text.size() || text[i + 1] != quote) return i + 1;
      ++i;
    }
    return 0;
  }

  /// A quote inside is written twice. `left` is the length of the line from this field on.
  std::string_view unquoted(std::string_view field, std::size_t left) {
    const std::string_view inside = field.substr(1, field.size() - 2);
    if (inside.find(field.front()) == std::string_view::npos) return inside;
    if (undoubled_.empty()) undoubled_.reserve(left);  // so that no later field moves this one
    const std::size_t start = undoubled_.size();
    for (std::size_t i = 0; i < inside.size(); i += inside[i] == field.front() ? 2U : 1U)
      undoubled_.push_back(inside[i]);
    return {undoubled_.data() + start, undoubled_.size() - start};
  }

  /// "2024-01-31 12:00:00 +0100" is one field, even among fields that blanks separate.
  static bool continues_time(std::string_view text, std::size_t gap) {
    if (text.size() < 16 || text[13] != ':' || text[4] != '-' || text[7] != '-') return false;
    const std::string_view next =
        text.substr(gap + 1, text.find_first_of(" \t", gap + 1) - gap - 1);
    // -1130 is more likely a value than a zone, but -0500 and -11:30 are not.
    const bool compact_zone =
        next.size() == 5 &&
        (next[1] == '0' ? next[0] == '+' || next[0] == '-' : next.substr(0, 2) == "+1") &&
        std::all_of(next.begin() + 1, next.end(), is_digit);
    return gap == 10 ||
           (gap >= 16 && (compact_zone || next == "UTC" || (next.size() == 6 && next[3] == ':')));
  }

  /// In a delimited row a # may be part of a cell, as in "Run #1". It starts a comment after a
  /// number, or if it stands alone and no further cell follows.
  [[nodiscard]] bool comment_follows(std::string_view field, std::string_view rest) const {
    if (rest.empty() || rest.front() != '#' || !starts_comment(rest)) return false;
    const bool after_number =
        trimmed(field).find_first_not_of("+-.,eE0123456789") == std::string_view::npos &&
        !trimmed(field).empty();
    return by_blanks() || after_number ||
           (rest.substr(0, 2) == "# " && rest.find(separator_) == std::string_view::npos);
  }

  [[nodiscard]] std::size_t field_end(std::string_view text, std::size_t from) const {
    for (std::size_t i = from; i < text.size(); ++i) {
      const char c = text[i];
      if (c == separator_ && !by_blanks()) return i;
      if (static_cast<unsigned char>(c) > ' ' || !is_blank(c)) continue;
      const std::string_view rest = text.substr(i + 1);
      if (comment_follows(text.substr(0, i), rest)) return i + 1;
      if (separator_ == blanks && !continues_time(text, i)) return i;
      if (separator_ == wide_gaps && (c == '\t' || (!rest.empty() && is_blank(rest.front()))))
        return i;
    }
    return text.size();
  }

  char separator_;
  std::vector<std::string_view> fields_;
  std::vector<char> undoubled_;
};

}
}
}

#endif
