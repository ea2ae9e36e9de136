// Whether a text is UTF-8. The text may come in blocks that are cut anywhere.
#pragma once

#include <string>
#include <string_view>

namespace dowse::io {

class Utf8Check {
 public:
  /// A check that is quicker on ASCII, and must not be asked `is_wide_utf8`.
  [[nodiscard]] static Utf8Check of_validity() {
    Utf8Check check;
    check.wide_ = true;
    return check;
  }

  void feed(std::string_view bytes);

  /// Whether the text so far is, or begins, valid UTF-8.
  [[nodiscard]] bool possible() const { return valid_; }
  /// Whether it is valid UTF-8 if it ends here.
  [[nodiscard]] bool is_utf8() const { return valid_ && unfinished_.empty(); }
  /// Whether it is UTF-8, and has a character beyond ASCII.
  [[nodiscard]] bool is_wide_utf8() const { return valid_ && wide_ && unfinished_.empty(); }

 private:
  bool valid_ = true;
  bool wide_ = false;
  std::string unfinished_;
};

}  // namespace dowse::io
