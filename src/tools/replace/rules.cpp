#include "tools/replace/rules.hpp"

#include <string>
#include <vector>

#include "text/utf8.hpp"

namespace dowse::replace {
namespace {

using Items = std::vector<std::string_view>;

Items items(const detail::PatternList& list) {
  Items views(list.size());
  for (std::size_t i = 0; i < list.size(); ++i) views[i] = list[i];
  return views;
}

template <class Test>
bool every(const detail::PatternList& list, Test test) {
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (!test(list[i])) return false;
  }
  return true;
}

bool has(const detail::PatternList& list, char byte) {
  return !every(list, [byte](std::string_view item) { return item.find(byte) == npos; });
}

detail::PatternList with_crlf(const detail::PatternList& list) {
  detail::PatternList result;
  std::string item;
  for (std::size_t i = 0; i < list.size(); ++i, item.clear()) {
    for (const char c : list[i]) item.append(c == '\n' ? "\r" : "").push_back(c);
    result.add(item);
  }
  return result;
}

bool lines_end_in_crlf(std::string_view head) {
  const std::string_view text = head.substr(0, std::size_t{32} << 10);  // A head's own length varies.
  std::size_t at = text.find('\n');
  if (at == npos) return false;
  for (; at != npos; at = text.find('\n', at + 1)) {
    if (at == 0 || text[at - 1] != '\r') return false;
  }
  return true;
}

}  // namespace

Rules::Rules(const Pairs& pairs, const Settings& settings)
    : plain_{Finder::any_of(items(pairs.patterns), settings.matching()), items(pairs.replacements)},
      // Whoever names an encoding, or gives bytes that are not UTF-8, knows what the files hold.
      guessing_(!settings.raw && settings.encoding.empty() && every(pairs.patterns, io::is_utf8) &&
                every(pairs.replacements, io::is_utf8)),
      spans_lines_(has(pairs.patterns, '\n')),
      seeks_utf8_(guessing_ && !every(pairs.patterns, io::is_ascii)),
      writes_utf8_(guessing_ && !every(pairs.replacements, io::is_ascii)) {
  const bool has_breaks = spans_lines_ || has(pairs.replacements, '\n');
  if (settings.raw || !has_breaks || has(pairs.patterns, '\r') || has(pairs.replacements, '\r')) return;
  crlf_.emplace(Rule{
      spans_lines_ ? Finder::any_of(items(with_crlf(pairs.patterns)), settings.matching()) : plain_.finder,
      items(with_crlf(pairs.replacements))});
}

const Rule& Rules::for_text(const io::Input& input) const {
  return crlf_ && lines_end_in_crlf(input.head()) ? *crlf_ : plain_;
}

io::Doubt Rules::doubt(const io::Input& input) const {
  return guessing(input) ? io::encoding_doubt(input.head(), false) : io::Doubt::none;
}

bool Rules::is_foreign(const io::Input& input, const io::Chunk& chunk) const {
  if (!guessing(input) || (!seeks_utf8_ && !writes_utf8_)) return false;
  std::string_view text = chunk.text;
  while (chunk.continued && !text.empty() && detail::is_continuation(text.front())) text.remove_prefix(1);
  return io::encoding_doubt(text, true) == io::Doubt::not_utf8 && input.head().find('\0') == npos;
}

}  // namespace dowse::replace
