#include "cli/hints/text_scan.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "io/encoding/detector.hpp"
#include "io/encoding/encoding_kernels.hpp"
#include "io/encoding/guess.hpp"
#include "io/encoding/mixture.hpp"
#include "text/boundary_rule.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dowse::cli {
namespace {

constexpr std::size_t sample_bytes = 4096;
// With more bytes beyond ASCII, a file is written in its encoding, and does not just have a trace of it.
constexpr std::ptrdiff_t max_stray_bytes = 64;

bool is_high(char byte) {
  return static_cast<unsigned char>(byte) >= 0x80;
}

bool is_lead(char byte) {
  return static_cast<unsigned char>(byte) >= 0xC0;
}

// Text in a legacy encoding has such a pair within a few letters. A character of three or four bytes that was
// cut short has none, and is damage, not another encoding.
bool is_fault(char previous, char byte) {
  return detail::is_continuation(byte) ? !is_high(previous) : is_lead(previous);
}

class TextScan {
 public:
  TextScan(const HintRules& rules, const io::Chunk& chunk, bool named, std::uint32_t settled,
           ChunkHints& found)
      : rules_(rules),
        near_(rules.near_misses()),
        chunk_(chunk),
        window_(chunk.window),
        begin_(chunk.lead()),
        end_(begin_ + chunk.text.size()),
        named_(named),
        settled_(settled),
        found_(found) {}

  void run(std::string_view unusual) {
    if (unusual.empty()) {
      found_.lacks_nul = true;
    } else {
      visit_stops(unusual);
    }
    // A pattern that is itself unusual can be missed in any text.
    if (found_.settles_file) return;
    if (wants(Cause::normal_form)) note(near_.of_unnormalized_patterns(window_));
    if (wants(Cause::turkish_i)) note(near_.of_turkish_patterns(window_));
  }

 private:
  [[nodiscard]] bool wants(Cause cause) const { return (settled_ & bit_of(cause)) == 0; }

  void note(std::optional<Hint> hint) {
    if (!hint) return;
    settled_ |= bit_of(hint->cause);
    found_.hints.push_back(std::move(*hint));
  }

  void visit_stops(std::string_view unusual) {
    // After a cut inside a line, the first byte may be part of a character.
    const bool begins_line = begin_ == 0 && !chunk_.continued;
    if (begin_ == 0 && (begins_line || window_[0] == '\0')) visit(0, '\n');
    // The last pair may end in the byte after the unusual ones.
    const std::size_t from = unusual.data() - window_.data();
    const std::string_view text = window_.substr(0, std::min(end_, from + unusual.size() + 1));
    std::size_t stops = 0;
    for (std::size_t at = std::max<std::size_t>(from, 1); !found_.settles_file; ++at, ++stops) {
      at = simd::find_pair(text, at, near_.stops(wants(Cause::unspaced_script), stops));
      if (at >= text.size()) break;
      visit(at, text[at - 1]);
    }
    near_.count_stops(stops);
    if (found_.settles_file) return;
    found_.lacks_nul = !has_nul_;
    if (end_ == window_.size() && !chunk_.continues && is_lead(window_.back())) at_fault(end_ - 1);
    if (rules_.seeks_other_bytes() && !detail::is_ascii(chunk_.text)) {
      const bool is_utf8 = std::ranges::adjacent_find(chunk_.text, is_fault) == chunk_.text.end() &&
                           !(begins_line && detail::is_continuation(window_[0]));
      (is_utf8 ? found_.saw_utf8 : found_.saw_other_encoding) = true;
      found_.settles_file = !rules_.seeks_utf8();
    }
  }

  void visit(std::size_t at, char previous) {
    if (window_[at] == '\0') return at_nul(at);
    if (is_fault(previous, window_[at])) return at_fault(is_lead(previous) ? at - 1 : at);
    const std::size_t start = detail::character_start(window_, at);
    if (const auto [code, size] = detail::decode_utf8(window_, start); size > 1)
      at_character(code, start, size);
  }

  void at_nul(std::size_t at) {
    has_nul_ = true;
    if (rules_.options().nul_ends_lines) return;
    if (io::turns_wide_at(window_, at)) note(Hint{Cause::two_encodings});
    found_.settles_file = true;
  }

  void at_fault(std::size_t at) {
    if (window_[at] == '\xA0' && wants(Cause::normal_form) && at >= spaces_checked_to_ &&
        near_.has_legacy_no_break_space(window_, at, spaces_checked_to_) && window_.find('\0') == npos)
      note(Hint{Cause::normal_form, "--fallback-encoding windows-1252 --normalize=compatible"});
    if (!rules_.seeks_utf8()) return;
    if (faults_are_harmless_ || is_cut_character(at)) return;
    const std::size_t nul = rules_.options().nul_ends_lines ? npos : window_.find('\0', at);
    if (nul != npos) return at_nul(nul);
    std::string sample = sample_from(window_, at);
    const bool is_binary = io::looks_binary(sample);
    faults_are_harmless_ = !is_binary && hides_nothing(sample);
    if (faults_are_harmless_) return;
    found_.settles_file = true;
    if (is_binary) return;
    const bool mixed = is_partly_utf8(window_, sample);
    note(Hint{mixed ? Cause::two_encodings : Cause::not_utf8, std::move(sample)});
  }

  // Any large tree has files with a name or a copyright sign in a legacy encoding. Such a file gets a hint
  // only if those few lines could hold a pattern.
  [[nodiscard]] bool hides_nothing(std::string_view sample) const {
    return !named_ && sample.size() < sample_bytes &&
           std::ranges::count_if(sample, is_high) <= max_stray_bytes &&
           !io::has_pattern_in_common_encoding(
               sample, [this](std::string_view text) { return near_.has_wide_match(text); });
  }

  // Whether this is the lead of a character in a UTF-8 text, where a log has cut a field to a number of
  // bytes.
  bool is_cut_character(std::size_t at) {
    if (!is_lead(window_[at])) return false;
    if (at + 1 < window_.size() && (is_high(window_[at + 1]) || detail::is_ascii_word(window_[at + 1])))
      return false;
    const bool follows_character = at > 0 && detail::character_start(window_, at - 1) < at - 1;
    if (!follows_character && std::string_view("\xC2\xC3\xD0\xD1\xE2").find(window_[at]) == npos)
      return false;
    if (!has_utf8_line_) has_utf8_line_ = io::has_utf8_line(window_, io::Family::single_byte);
    return follows_character || *has_utf8_line_;
  }

  void at_character(char32_t code, std::size_t at, std::size_t size) {
    if (wants(Cause::unspaced_script) && near_.cares_for_scripts() && detail::is_unspaced(code)) {
      note(near_.in_unspaced_script(window_, at));
      settled_ |= bit_of(Cause::unspaced_script);  // That has searched the rest of the chunk.
    }
    if (wants(Cause::normal_form) && at >= forms_checked_to_)
      note(near_.in_other_form(window_, {code, at, size}, forms_checked_to_));
    if (wants(Cause::turkish_i) && at >= letters_checked_to_)
      note(near_.with_turkish_letter(window_, {code, at, size}, letters_checked_to_));
  }

  const HintRules& rules_;
  const NearMisses& near_;
  const io::Chunk& chunk_;
  std::string_view window_;
  std::size_t begin_;
  std::size_t end_;
  bool named_;
  std::uint32_t settled_;
  ChunkHints& found_;
  bool has_nul_ = false;
  bool faults_are_harmless_ = false;
  std::optional<bool> has_utf8_line_;
  std::size_t forms_checked_to_ = 0;
  std::size_t letters_checked_to_ = 0;
  std::size_t spaces_checked_to_ = 0;
};

}  // namespace

void scan_text(const HintRules& rules, const io::Chunk& chunk, std::string_view unusual, bool named,
               std::uint32_t settled, ChunkHints& found) {
  TextScan(rules, chunk, named, settled, found).run(unusual);
}

std::string sample_from(std::string_view text, std::size_t fault) {
  std::size_t begin = fault;
  while (begin > 0 && fault - begin < sample_bytes / 4 && text[begin - 1] != '\n') --begin;
  std::string sample;
  for (text = text.substr(begin); !text.empty() && sample.size() < sample_bytes;) {
    const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
    if (!detail::is_utf8(line)) sample += line.substr(0, sample_bytes);
    text.remove_prefix(line.size());
  }
  return sample;
}

bool is_partly_utf8(std::string_view text, std::string_view sample) {
  // Where most bytes beyond ASCII stand together, the encoding may have two bytes to a character.
  std::size_t high = 0;
  std::size_t paired = 0;
  for (std::size_t at = 0; at < sample.size(); ++at) {
    high += is_high(sample[at]) ? 1 : 0;
    paired += at > 0 && is_high(sample[at]) && is_high(sample[at - 1]) ? 1 : 0;
  }
  return io::has_utf8_line(text, 3 * paired > high ? io::Family::double_byte : io::Family::single_byte);
}

}  // namespace dowse::cli
