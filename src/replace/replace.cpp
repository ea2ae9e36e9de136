// The bodies of `replace_all` and `ReplaceStream`. Both copy the text between matches, and put a replacement
// in the place of each match.
#include <dowse/replace.hpp>

#include <array>
#include <stdexcept>

#include "engine/planner/plan.hpp"
#include "replace/editor.hpp"

namespace dowse {
namespace detail {

Substitutes::Substitutes(const Finder& finder, Replacements replacements)
    : replacements_(std::move(replacements)) {
  if (Plan::of(finder).options().mode == Mode::overlapping) {
    throw std::invalid_argument("dowse: overlapping matches cannot be replaced");
  }
  if (!replacements_.for_all_ && replacements_.list_->size() != finder.pattern_count()) {
    throw std::invalid_argument("dowse: " + std::to_string(replacements_.list_->size()) +
                                " replacements for " + std::to_string(finder.pattern_count()) + " patterns");
  }
}

/// Gathers short pieces of the result, so that the caller's function is not called for each.
class ReplaceState {
 public:
  using Write = std::function<void(std::string_view)>;

  ReplaceState(const Finder& finder, const Replacements& replacements) : editor_(finder, replacements) {}

  std::uint64_t advance(std::string_view chunk, bool end, const Write& write) {
    write_ = &write;
    size_ = count_ = 0;
    try {
      editor_.feed(chunk, end, *this);
      flush();
    } catch (...) {
      editor_.restart();
      throw;
    }
    return count_;
  }

  void keep(std::string_view bytes) {
    if (bytes.size() > gathered_.size() - size_) flush();
    if (bytes.size() > gathered_.size()) return (*write_)(bytes);
    size_ += bytes.copy(gathered_.data() + size_, bytes.size());
  }

  void change(std::string_view /*match*/, std::string_view replacement) {
    keep(replacement);
    ++count_;
  }

 private:
  void flush() {
    if (size_ > 0) (*write_)({gathered_.data(), std::exchange(size_, 0)});
  }

  Editor editor_;
  const Write* write_ = nullptr;
  std::size_t size_ = 0;
  std::uint64_t count_ = 0;
  std::array<char, std::size_t{16} << 10> gathered_;  // This buffer stays in the L1 cache.
};

}  // namespace detail

std::string replace_all(std::string_view text, const Finder& finder, const Replacements& replacements) {
  const detail::Substitutes substitutes(finder, replacements);
  std::string result;
  result.reserve(text.size());
  std::size_t done = 0;
  detail::FirstOfDuplicates first;
  for (const Match match : finder.matches(text)) {
    if (!first.accepts(match.begin)) continue;
    result.append(text.substr(done, match.begin - done)).append(substitutes[match.pattern]);
    done = match.end;
  }
  result.append(text.substr(done));
  return result;
}

ReplaceStream::ReplaceStream(const Finder& finder, const Replacements& replacements)
    : state_(std::make_unique<detail::ReplaceState>(finder, replacements)) {}
ReplaceStream::ReplaceStream(ReplaceStream&& other) noexcept = default;
ReplaceStream& ReplaceStream::operator=(ReplaceStream&& other) noexcept = default;
ReplaceStream::~ReplaceStream() = default;

std::uint64_t ReplaceStream::advance(std::string_view chunk, bool end,
                                     const std::function<void(std::string_view)>& write) {
  return state_->advance(chunk, end, write);
}

}  // namespace dowse
