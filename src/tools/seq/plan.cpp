// Costs are CPU cycles for each letter of random text, measured on Zen 5; only their ratios matter.
#include "tools/seq/plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <string>

#include "simd/isa.hpp"

namespace dowse::seq {
namespace {

// A longer piece is no rarer in practice, and takes more memory.
constexpr std::size_t longest_piece = 32;

// The library's pass over the text, which takes longer strides with longer pieces.
double pass_cost(std::size_t shortest_piece) {
  return shortest_piece < 20 ? 0.8 : 0.3;
}

// How many times slower the scan is than with 512-bit vectors.
double scan_slowdown() {
  const simd::Isa isa = simd::isa();
  return isa >= simd::Isa::avx512 ? 1 : isa == simd::Isa::avx2 ? 1.5 : isa == simd::Isa::scalar ? 5 : 3;
}

// The scan's bitmaps, which all of its queries share.
constexpr double bitmaps_cost = 0.15;

// The scan for one query. It gives up on a stretch of text after a few letters more than may mismatch.
double scan_cost(std::size_t length, std::uint32_t mismatches) {
  const double letters = std::min(static_cast<double>(length), 8 + 3.0 * mismatches);
  return letters * (3 + static_cast<double>(std::bit_width(mismatches))) / 512 * scan_slowdown();
}

struct Span {
  std::size_t offset;
  std::size_t size;
};

// Cuts a query's pieces.
class Cutter {
 public:
  explicit Cutter(const Queries& queries) : queries_(queries) {}

  void turn_to(Query query) {
    queries_.spell(query, letters_);
    runs_.clear();
    if (!queries_.rules().degenerate) return runs_.push_back({0, letters_.size()});
    for (std::size_t begin = 0, end = 0; begin < letters_.size(); begin = ++end) {
      while (end < letters_.size() && queries_.alphabet().breadth(letters_[end]) == 1) ++end;
      if (end > begin) runs_.push_back({begin, end - begin});
    }
  }

  [[nodiscard]] std::string_view letters() const { return letters_; }
  [[nodiscard]] bool exact() const {
    return queries_.rules().mismatches == 0 && !runs_.empty() && runs_[0].size == letters_.size();
  }

  // The pieces whose shortest is longest; none if the query has too few exact letters.
  const std::vector<Span>& cut() {
    std::size_t wanted = std::size_t{queries_.rules().mismatches} + 1;
    std::size_t least = std::min(longest_piece, letters_.size() / wanted);
    while (least > 0 && room_for(least) < wanted) --least;
    pieces_.clear();
    if (least == 0) return pieces_;
    for (const Span run : runs_) {
      const std::size_t count = std::min(wanted, run.size / least);
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t begin = run.size * i / count;
        pieces_.push_back({run.offset + begin, std::min(longest_piece, run.size * (i + 1) / count - begin)});
      }
      wanted -= count;
    }
    return pieces_;
  }

 private:
  [[nodiscard]] std::size_t room_for(std::size_t piece_size) const {
    std::size_t count = 0;
    for (const Span run : runs_) count += run.size / piece_size;
    return count;
  }

  const Queries& queries_;
  std::string letters_;
  std::vector<Span> runs_;  // of letters that match only themselves
  std::vector<Span> pieces_;
};

double checking_cost(const std::vector<Span>& pieces, const Alphabet& alphabet) {
  const int bits_a_letter = static_cast<int>(std::bit_width(alphabet.size())) - 1;
  double chance = 0;
  for (const Span piece : pieces) chance += std::ldexp(1.0, -bits_a_letter * static_cast<int>(piece.size));
  return chance * Plan::candidate_cost;
}

}  // namespace

Plan::Plan(Queries all, Method method) : queries(std::move(all)) {
  PieceIndex::Builder wholes;
  PieceIndex::Builder parts;
  Cutter cutter(queries);
  double saving = 0;
  std::size_t shortest_piece = longest_piece;
  for (Query query = 0; query < queries.size(); ++query) {
    cutter.turn_to(query);
    const std::string_view letters = cutter.letters();
    if (cutter.exact()) {
      wholes.add(letters, {query, 0});
      continue;
    }
    const std::vector<Span>& cut = cutter.cut();
    const double scanning = scan_cost(letters.size(), queries.rules().mismatches);
    const double checking = checking_cost(cut, queries.alphabet());
    if (cut.empty() || method == Method::scan || (method == Method::cheapest && checking > scanning)) {
      scanned.add(query, letters);
      continue;
    }
    for (const Span piece : cut) {
      parts.add(letters.substr(piece.offset, piece.size), {static_cast<std::uint32_t>(pieced.queries.size()),
                                                           static_cast<std::uint32_t>(piece.offset)});
      shortest_piece = std::min(shortest_piece, piece.size);
    }
    pieced.add(query, letters);
    screens.emplace_back(letters, queries.alphabet());
    saving += scanning - checking;
    allowance += 2 * scanning;
  }
  if (method == Method::pieces) allowance = std::numeric_limits<double>::infinity();
  if (scanned.queries.empty()) saving += bitmaps_cost * scan_slowdown();

  if (!wholes.empty()) exact.emplace(std::move(wholes));
  if (method == Method::cheapest && saving < pass_cost(shortest_piece)) {
    for (std::size_t i = 0; i < pieced.queries.size(); ++i) scanned.add(pieced.queries[i], pieced.letters[i]);
    pieced = {};
    screens.clear();
  } else if (!parts.empty()) {
    pieces.emplace(std::move(parts));
    pieced.letters.seal();
  }
}

}  // namespace dowse::seq
