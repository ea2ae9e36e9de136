// A list with one item to a line, such as patterns, however it was saved.
//
//   io::ListFile list(path, options);
//   for (const std::string_view item : list) use(item);
#pragma once

#include <string>
#include <string_view>

#include "containers/buffer.hpp"
#include "io/encoding.hpp"
#include "io/input.hpp"

namespace dowse::io {

/// A loop over a list gives its lines, without their ends. Blank lines are kept, so the nth item is line n;
/// the last line needs no end. Lines end in LF or CRLF, or in CR if there is no LF.
class ListFile {
 public:
  struct Iterator {
    std::string_view operator*() const {
      std::string_view line = rest.substr(0, length);
      if (!trims) return line;
      if (line.ends_with('\r')) line.remove_suffix(1);
      // Lists that were joined, as by cat, bring their BOMs along. A BOM on its own is meant as an item.
      return line.size() > utf8_bom.size() && line.starts_with(utf8_bom) ? line.substr(utf8_bom.size())
                                                                         : line;
    }
    void operator++() { *this = {rest.substr(length < rest.size() ? length + 1 : rest.size()), trims}; }
    bool operator==(const Iterator& other) const { return rest.size() == other.rest.size(); }

    std::string_view rest{};
    bool trims = false;
    std::size_t length = rest.find('\n');
  };

  /// Reads `path` ("-" is standard input). Pass the options of the texts: their `encoding` applies to a list
  /// only if that has no BOM and is not UTF-8 text. Bytes that are invalid in it are an error, and so is a
  /// workbook or an archive in place of the list. With `InputOptions::raw()`, only LF is special.
  /// Under `strict` the whole list must be in one encoding, which a fallback names as `encoding` does.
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
