// What every table needs: its settings, the corpus, a timer, and Markdown rows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace dowse::bench {

using Strings = std::vector<std::string>;

struct Settings {
  std::string corpus;
  std::string only;   ///< Run only the rows whose names contain this.
  std::string lists;  ///< A folder of further real lists, or empty.
  std::uint64_t seed = 1;
  bool alone = false;  ///< Leave the peers out.

  [[nodiscard]] bool wants(const std::string& row) const { return row.find(only) != std::string::npos; }

  /// Up to `size` bytes of a corpus file, from a place that the seed picks.
  [[nodiscard]] std::string text(const std::string& file, std::size_t size) const;
  [[nodiscard]] Strings lines(const std::string& file) const;
};

std::string read_file(const std::string& path);
/// The lines of a text, without their line feeds.
std::vector<std::string_view> lines_of(std::string_view text);

using Works = std::vector<std::function<void()>>;

/// Seconds for one call of each: the median of nine timings by Google Benchmark, or one timing if that takes
/// long. The contenders take turns, so that noise affects all of them alike.
std::vector<double> seconds(const Works& works);

/// Seconds for a single call.
double seconds_once(const std::function<void()>& work);

/// Throws unless a peer's result is the same as ours.
void check_equal(bool equal, const std::string& row, const std::string& peer);

/// A number with three significant digits.
std::string figure(double value);
void print_head(const std::string& title, const Strings& columns);
void print_row(const Strings& cells);
/// Prints the geometric mean of the ratios and the lowest of them, after `label` if there is one.
void print_ratios(const std::vector<double>& ratios, const std::string& label = "");

}  // namespace dowse::bench
