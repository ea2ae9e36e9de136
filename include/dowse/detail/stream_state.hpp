// What both kinds of stream keep between two calls, and how they report. This header is not part of the API.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <type_traits>

#include <dowse/match.hpp>

namespace dowse::detail {

class ForwardSearch;
class Plan;

/// A stream holds no scratch space, which belongs to the call. Its state lies in the stream itself, so that
/// feeding one of a million streams misses the cache only once.
struct StreamState {
  struct Delete {
    void operator()(ForwardSearch* search) const noexcept;
  };

  std::shared_ptr<const Plan> plan;
  std::uint64_t offset = 0;  ///< Where the tail begins in the stream.
  std::string tail{};        ///< The last bytes, on which later matches may depend.
  /// Null, except while an eager stream with a long tail gets tiny chunks.
  std::unique_ptr<ForwardSearch, Delete> forward{};
};

/// A reference to a caller's `on_match`, which the library calls with many matches at a time.
class MatchSink {
 public:
  template <std::invocable<Match> OnMatch>
  explicit MatchSink(const std::reference_wrapper<OnMatch>& on_match)
      : on_match_(&on_match), report_([](const void* target, std::span<const Match> matches) {
          OnMatch& call = *static_cast<const std::reference_wrapper<OnMatch>*>(target);
          for (const Match& match : matches) {
            if constexpr (std::same_as<std::invoke_result_t<OnMatch&, Match>, bool>) {
              if (!call(Match{match})) return false;
            } else {
              call(Match{match});
            }
          }
          return true;
        }) {}

  /// Returns false if the caller asks to stop.
  bool operator()(std::span<const Match> matches) const { return report_(on_match_, matches); }

 private:
  const void* on_match_;
  bool (*report_)(const void*, std::span<const Match>);
};

}  // namespace dowse::detail
