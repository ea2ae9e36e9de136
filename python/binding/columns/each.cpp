#include "columns/each.hpp"

#include <chrono>
#include <future>

#include "columns/arrow_column.hpp"
#include "columns/arrow_result.hpp"
#include "columns/object_column.hpp"
#include "gil.hpp"
#include "match_objects.hpp"
#include "os/resources.hpp"
#include "text/utf8.hpp"

namespace dowse::python {
namespace {

// Only Python's main thread runs signal handlers, so the calling thread only checks for signals while other
// threads search.
ColumnResults run(const EachRequest& request, const Column& column, Operation operation,
                  Replacements<std::string> replacements = {}, bool wants_views = false) {
  ColumnJob job{request.patterns, column, operation, std::move(replacements), wants_views};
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

std::string encode_replacement(py::handle replacement, TextKind kind, bool is_arrow) {
  std::string encoded;
  append_utf8(Text(replacement, kind, "like the patterns, a replacement").units(), encoded);
  if (is_arrow && kind == TextKind::str && !detail::is_utf8(encoded))
    throw py::value_error("a replacement has a lone surrogate, which an Arrow string cannot hold");
  return encoded;
}

ColumnResults replace_by_list(const EachRequest& request, const Column& column, bool is_arrow) {
  const py::sequence list = request.replacements;
  const auto take = [&](std::size_t index) {
    return encode_replacement(py::object(list[index]), request.kind, is_arrow);
  };
  const auto search = [&] {
    const ColumnResults results = run(request, column, Operation::matches);
    const std::span patterns = results.matches[2].view();
    return std::vector(patterns.begin(), patterns.end());
  };
  return run(request, column, Operation::replace,
             {list.size(), request.patterns.lengths.size(), estimated_bytes(column), take, search});
}

// Threads find the matches. The calling thread then calls the function for each row that has any, in order.
ColumnResults replace_by_function(const EachRequest& request, const Column& column, bool is_arrow) {
  ColumnResults results = run(request, column, Operation::matches);
  const auto [begins, ends, patterns] = std::exchange(results.matches, {});
  MatchMaker maker(begins.size());
  std::string storage;
  for (std::size_t row = 0, match = 0; row < column.size(); ++row) {
    CodeUnits units;
    column.get(row, {&units, 1});
    if (results.counts[row] > 0) {
      py::list matches;
      for (std::int64_t i = 0; i < results.counts[row]; ++i, ++match)
        matches.append(maker.make(begins[match], ends[match], patterns[match]));
      const py::object text = make_text(as_utf8(units, storage), column.holds_strings());
      results.texts.append(encode_replacement(request.replacements(text, matches), request.kind, is_arrow));
    } else {
      results.texts.append(as_utf8(units, storage));
    }
    results.offsets[row + 1] = std::ssize(results.texts.view());
  }
  return results;
}

ColumnResults answer(const EachRequest& request, const Column& column, bool is_arrow) {
  if (request.operation != Operation::replace) return run(request, column, request.operation);
  return PyCallable_Check(request.replacements.ptr()) != 0 ? replace_by_function(request, column, is_arrow)
                                                           : replace_by_list(request, column, is_arrow);
}

// The results of `extract` or `count_by_pattern`, as lists.
py::object answer_in_lists(const EachRequest& request, const Column& column) {
  const ColumnResults results = run(request, column, request.operation);
  if (request.operation == Operation::count_by_pattern) return list_of_numbers(results.counts);
  return extracted_lists(results, column.holds_strings());
}

}  // namespace

py::object search_objects(const EachRequest& request, py::tuple texts, py::handle also_missing) {
  const ObjectColumn column(std::move(texts), request.kind, also_missing);
  if (request.operation >= Operation::extract) return answer_in_lists(request, column);
  return column.to_list(answer(request, column, false), request.operation);
}

py::object search_arrow(const EachRequest& request, py::handle texts, bool wants_arrow) {
  const ArrowColumn column(texts, request.kind);
  const bool extracts = request.operation == Operation::extract;
  if (request.operation == Operation::count_by_pattern || (extracts && !wants_arrow))
    return answer_in_lists(request, column);
  // Polars holds all texts as views, and would have to convert any other layout.
  if (extracts && column.has_views()) {
    return py::cast(ArrowResult(run(request, column, Operation::extract, {}, true), Operation::extract,
                                column.holds_strings(), TextLayout::views));
  }
  return py::cast(ArrowResult(answer(request, column, true), request.operation, column.holds_strings(),
                              column.has_small_offsets() ? TextLayout::offsets32 : TextLayout::offsets64));
}

}  // namespace dowse::python
