// Parallel loops over numbered items, such as documents or pairs. Results are delivered in order, so no
// output depends on the number of threads.
#pragma once

#include <algorithm>

#include "io/parallel/ordered.hpp"

namespace dowse::overlap {

/// Cuts the numbers below `count` into batches of `size`, which threads share out. Each batch starts with an
/// empty `Result`, to which `process(Result&, number, turn)` adds. `deliver(Result&)` takes them in order.
template <class Result, class Process, class Deliver>
void map_batches(unsigned threads, std::size_t count, std::size_t size, Process process, Deliver deliver) {
  struct NumberBatch {
    std::size_t begin = 0;
    std::size_t end = 0;
    Result result;
  };
  // Each thread may run this many batches ahead of the delivery, which evens out batches of unequal cost.
  constexpr std::size_t depth = 8;
  std::size_t taken = 0;
  io::Ordered<NumberBatch>(threads, depth)
      .run(
          [&](NumberBatch& batch) {
            batch.begin = taken;
            batch.end = taken = std::min(count, taken + size);
            return batch.begin < count;
          },
          [&](NumberBatch& batch, io::Turn& turn) {
            batch.result = {};
            for (std::size_t number = batch.begin; number < batch.end; ++number)
              process(batch.result, number, turn);
          },
          [&](NumberBatch& batch) {
            deliver(batch.result);
            return true;
          });
}

/// Calls `process(number, thread)` in parallel for each number below `count`, `size` to a batch.
template <class Process>
void for_each_number(unsigned threads, std::size_t count, std::size_t size, Process process) {
  struct Nothing {};
  map_batches<Nothing>(
      threads, count, size,
      [&](Nothing&, std::size_t number, io::Turn& turn) { process(number, turn.thread()); }, [](Nothing&) {});
}

}  // namespace dowse::overlap
