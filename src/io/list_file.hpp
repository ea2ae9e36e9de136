// A list with one item to a line, such as patterns, however it was saved.
//
//   io::ListFile list(path, options);
//   auto finder = dowse::Finder::any_of(list);
#pragma once

#include <cstddef>
#include <iterator>
#include <string>
#include <string_view>

#include "containers/buffer.hpp"
#include "io/input.hpp"

namespace dowse::io {

/// A forward range of the lines, as views into one buffer, without their ends. Blank lines are kept, so the
/// nth item is line n; the last line needs no end. Lines end in LF or CRLF, or in CR if there is no LF.
class ListFile {
 public:
  class Iterator {
   public:
    using value_type = std::string_view;
    using difference_type = std::ptrdiff_t;
    using iterator_category = std::forward_iterator_tag;
    using pointer = const std::string_view*;
    using reference = std::string_view;

    Iterator() = default;
    std::string_view operator*() const {
      std::string_view line = rest_.substr(0, length_);
      if (!trim_) return line;
      if (line.ends_with('\r')) line.remove_suffix(1);
      // Lists that were joined, as by cat, bring their BOMs along. A BOM on its own is meant as an item.
      constexpr std::string_view bom = "\xEF\xBB\xBF";
      return line.size() > bom.size() && line.starts_with(bom) ? line.substr(bom.size()) : line;
    }
    Iterator& operator++() {
      return *this = Iterator(rest_.substr(length_ < rest_.size() ? length_ + 1 : rest_.size()), trim_);
    }
    Iterator operator++(int) {
      const Iterator before = *this;
      ++*this;
      return before;
    }
    friend bool operator==(const Iterator& a, const Iterator& b) { return a.rest_.size() == b.rest_.size(); }

   private:
    friend ListFile;
    Iterator(std::string_view rest, bool trim) : rest_(rest), length_(rest.find('\n')), trim_(trim) {}

    std::string_view rest_;
    std::size_t length_ = 0;
    bool trim_ = false;
  };

  /// Reads `path` ("-" is standard input). Pass the options of the texts: their `encoding` applies to a list
  /// only if that has no BOM and is not UTF-8 text. Bytes that are invalid in it are an error, and so is a
  /// workbook or an archive in place of the list. With `InputOptions::raw()`, only LF is special.
  explicit ListFile(const std::string& path, const InputOptions& options = {});

  [[nodiscard]] Iterator begin() const { return {text(), trim_}; }
  [[nodiscard]] Iterator end() const { return {}; }
  /// The whole decoded list; lines end in LF or CRLF.
  [[nodiscard]] std::string_view text() const noexcept { return text_.view(); }
  /// The name for messages.
  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  /// Whether it was read with `InputOptions::raw()`.
  [[nodiscard]] bool is_raw() const noexcept { return !trim_; }

 private:
  std::string name_;
  Buffer text_;
  bool trim_;
};

}  // namespace dowse::io
