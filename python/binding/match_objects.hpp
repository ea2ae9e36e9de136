// Matches as Python objects: the named tuple `dowse.Match`.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <dowse/match.hpp>

#include "errors.hpp"

namespace dowse::python {

/// Finds the type, which the package defines. Call this function once, before the others here.
void import_match_type();

py::object to_python(Match match);
py::list to_python(std::span<const Match> matches);

template <class Numbers>
py::list list_of_numbers(const Numbers& numbers) {
  py::list list(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i)
    PyList_SET_ITEM(list.ptr(), i, py::int_(numbers[i]).release().ptr());
  return list;
}

/// As `to_python`, for `count` matches that are all kept. The tuples share the objects of equal numbers.
class MatchMaker {
 public:
  explicit MatchMaker(std::size_t count) : numbers_(std::min<std::size_t>(4 * count, 1 << 18)) {}

  py::object make(std::size_t begin, std::size_t end, std::size_t pattern);

 private:
  py::object number(std::size_t value);

  std::vector<py::object> numbers_;
};

/// As `to_python`, but refills a tuple to which there is no other reference, as Python's own `zip` does.
class MatchRecycler {
 public:
  py::object make(Match match);

 private:
  std::array<py::object, 2> last_;  // A loop's variable still holds one tuple while the next is made.
};

}  // namespace dowse::python
