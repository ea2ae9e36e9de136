// Hyperscan, for literal patterns, in block mode or in streaming mode.
#pragma once

#include <hs/hs.h>

#include <memory>
#include <numeric>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/pattern.hpp>

#include "measure.hpp"

namespace dowse::bench {

class Hyperscan {
 public:
  Hyperscan(const Strings& patterns, Case ignore_case)
      : Hyperscan(with_case(patterns, ignore_case), HS_MODE_BLOCK) {}

  /// Whole words are left to the caller.
  Hyperscan(const std::vector<Pattern>& patterns, unsigned mode) {
    std::vector<const char*> starts;
    std::vector<std::size_t> sizes;
    std::vector<unsigned> flags;
    bool unicode = false;
    for (const Pattern& pattern : patterns) {
      starts.push_back(pattern.text.c_str());
      sizes.push_back(pattern.text.size());
      unicode = pattern.ignore_case == Case::unicode;
      flags.push_back(unicode                              ? HS_FLAG_CASELESS | HS_FLAG_UTF8 | HS_FLAG_UCP
                      : pattern.ignore_case == Case::ascii ? HS_FLAG_CASELESS
                                                           : 0);
    }
    std::vector<unsigned> ids(patterns.size());
    std::iota(ids.begin(), ids.end(), 0);
    const auto count = static_cast<unsigned>(patterns.size());
    hs_database_t* database = nullptr;
    hs_compile_error_t* error = nullptr;
    // Only its regular expressions know Unicode; the rows that need it hold nothing but letters.
    const hs_error_t status =
        unicode ? hs_compile_multi(starts.data(), flags.data(), ids.data(), count, mode, nullptr, &database,
                                   &error)
                : hs_compile_lit_multi(starts.data(), flags.data(), ids.data(), sizes.data(), count, mode,
                                       nullptr, &database, &error);
    hs_free_compile_error(error);
    hs_scratch_t* scratch = nullptr;
    if (status == HS_SUCCESS) hs_alloc_scratch(database, &scratch);
    database_.reset(database, hs_free_database);
    scratch_.reset(scratch, hs_free_scratch);
  }

  [[nodiscard]] bool compiled() const { return scratch_ != nullptr; }

  template <class OnMatch>
  void scan(std::string_view text, OnMatch on_match) const {
    hs_scan(database_.get(), text.data(), static_cast<unsigned>(text.size()), 0, scratch_.get(),
            report<OnMatch>, &on_match);
  }

  /// Stops at the first match.
  [[nodiscard]] bool contains(std::string_view text) const {
    const auto stop = [](unsigned, unsigned long long, unsigned long long, unsigned, void*) { return 1; };
    return hs_scan(database_.get(), text.data(), static_cast<unsigned>(text.size()), 0, scratch_.get(), stop,
                   nullptr) == HS_SCAN_TERMINATED;
  }

  /// Closing a stream reports nothing, since a literal never waits for the end.
  struct Close {
    void operator()(hs_stream_t* stream) const { hs_close_stream(stream, nullptr, nullptr, nullptr); }
  };
  using Stream = std::unique_ptr<hs_stream_t, Close>;

  [[nodiscard]] Stream open() const {
    hs_stream_t* stream = nullptr;
    hs_open_stream(database_.get(), 0, &stream);
    return Stream(stream);
  }

  template <class OnMatch>
  void feed(const Stream& stream, std::string_view chunk, OnMatch on_match) const {
    hs_scan_stream(stream.get(), chunk.data(), static_cast<unsigned>(chunk.size()), 0, scratch_.get(),
                   report<OnMatch>, &on_match);
  }

 private:
  static std::vector<Pattern> with_case(const Strings& strings, Case ignore_case) {
    std::vector<Pattern> patterns;
    for (const std::string& text : strings) patterns.push_back({text, ignore_case});
    return patterns;
  }

  template <class OnMatch>
  static int report(unsigned id, unsigned long long /*begin*/, unsigned long long end, unsigned /*flags*/,
                    void* on_match) {
    (*static_cast<OnMatch*>(on_match))(end, id);
    return 0;
  }

  std::shared_ptr<hs_database_t> database_;
  std::shared_ptr<hs_scratch_t> scratch_;
};

}  // namespace dowse::bench
