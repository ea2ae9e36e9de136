#include "columns/each.hpp"

#include <chrono>
#include <future>

#include "columns/arrow_column.hpp"
#include "columns/arrow_result.hpp"
#include "columns/object_column.hpp"
#include "gil.hpp"
#include "os/resources.hpp"
#include "text/utf8.hpp"

namespace dowse::python {
namespace {

// Only Python's main thread runs signal handlers, so the calling thread only checks for signals while other
// threads search.
ColumnResults run(const EachRequest& request, const Column& column, Operation operation,
                  Replacements<std::string> replacements) {
  ColumnJob job{request.patterns, column, operation, std::move(replacements)};
  if (is_small(column)) {
    constexpr std::size_t usual_row_bytes = 64;
    const GilRelease without_gil(column.size() * usual_row_bytes);
    return search_column(job);
  }
  job.threads = request.threads == 0 ? os::cpu_count() : std::min(request.threads, os::cpu_count());
  std::future<ColumnResults> results = std::async(std::launch::async, [&job] { return search_column(job); });
  const auto is_ready = [&results] {
    const GilRelease without_gil;
    return results.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  try {
    while (!is_ready()) check_signals();
  } catch (const py::error_already_set&) {
    job.cancelled = true;
    throw;  // The future waits for the search as it is destroyed.
  }
  return results.get();
}

ColumnResults answer(const EachRequest& request, const Column& column, bool is_arrow) {
  if (request.operation != Operation::replace) return run(request, column, request.operation, {});
  const auto take = [&](std::size_t index) {
    std::string encoded;
    append_utf8(Text(request.replacements[index], request.kind, "like the patterns, a replacement").units(),
                encoded);
    if (is_arrow && request.kind == TextKind::str && !detail::is_utf8(encoded))
      throw py::value_error("a replacement has a lone surrogate, which an Arrow string cannot hold");
    return encoded;
  };
  const auto search = [&] { return run(request, column, Operation::matches, {}).matches[2]; };
  return run(
      request, column, Operation::replace,
      {request.replacements.size(), request.patterns.lengths.size(), estimated_bytes(column), take, search});
}

}  // namespace

py::object search_objects(const EachRequest& request, py::tuple texts, py::handle also_missing) {
  const ObjectColumn column(std::move(texts), request.kind, also_missing);
  return column.to_list(answer(request, column, false), request.operation);
}

py::object search_arrow(const EachRequest& request, py::handle texts) {
  const ArrowColumn column(texts, request.kind);
  return py::cast(ArrowResult(answer(request, column, true), request.operation, column.holds_strings(),
                              column.has_small_offsets()));
}

}  // namespace dowse::python
