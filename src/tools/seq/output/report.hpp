// A report is what a run makes of the matches: rows, the records themselves, or counts.
#pragma once

#include "io/parallel/ordered.hpp"
#include "tools/seq/search/matcher.hpp"

namespace dowse::seq {

/// A batch, with the current thread's matcher for its molecule.
struct BatchAndMatcher {
  const RecordBatch& batch;
  Matcher& matcher;
};

/// Each batch in flight has a numbered slot, in which the report keeps its results until they are delivered.
/// `process` runs on several threads at once, and the other functions run one at a time. The arguments of a
/// report's constructor must outlive the report.
class Report {
 public:
  virtual ~Report() = default;

  virtual void begin_file(const std::string& /*name*/) {}
  /// `sides` has one batch, or with --mates two.
  virtual void process(std::size_t slot, std::span<const BatchAndMatcher> sides, io::Turn& turn) = 0;
  /// Slots are delivered in the order of their batches.
  virtual void deliver(std::size_t slot) = 0;
  /// `whole` is false if a fault cut the file short.
  virtual void end_file(bool /*whole*/) {}
  virtual void finish() {}
};

}  // namespace dowse::seq
