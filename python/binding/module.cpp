// The extension module `dowse._core`. The package's own classes check the options, and wrap the classes here.
#include <pybind11/pybind11.h>

#include <algorithm>
#include <deque>
#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "columns/arrow_result.hpp"
#include "columns/each.hpp"
#include "engine/planner/plan.hpp"
#include "engine/search/search.hpp"
#include "errors.hpp"
#include "gil.hpp"
#include "match_objects.hpp"
#include "scan.hpp"
#include "streams.hpp"
#include "text.hpp"

namespace dowse::python {
namespace {

// Raises an error if a second thread uses an iterator or stream while the first is inside it without the GIL.
class ExclusiveUse {
 public:
  explicit ExclusiveUse(bool& busy) : busy_(busy) {
    if (std::exchange(busy, true)) throw std::runtime_error("another thread is using this search");
  }
  ExclusiveUse(const ExclusiveUse&) = delete;
  ExclusiveUse& operator=(const ExclusiveUse&) = delete;
  ~ExclusiveUse() { busy_ = false; }

 private:
  bool& busy_;
};

struct CoreFinder {
  Patterns patterns;
  TextKind kind;
};
using SharedFinder = std::shared_ptr<CoreFinder>;

// `rules` has three bytes for each pattern, or none at all. Each byte is 0 for a rule that is not set, and
// otherwise one more than the rule's value.
detail::OwnRules own_rules(std::string_view rules, std::size_t index) {
  const std::string_view own = rules.substr(3 * index, 3);
  detail::OwnRules result;
  if (own.at(0) != 0) result.ignore_case = Case{own[0] - 1};
  if (own.at(1) != 0) result.whole_words = own[1] == 2;
  if (own.at(2) != 0) result.words = Words{own[2] - 1};
  return result;
}

SharedFinder make_finder(const py::tuple& objects, std::string_view rules, int mode, int ignore_case,
                         bool whole_words, int words, int normalize, int duplicates, bool ignore_spacing) {
  const Options options{Mode{mode},           Case{ignore_case},      whole_words,   Words{words},
                        Normalize{normalize}, Duplicates{duplicates}, ignore_spacing};
  TextKind kind = TextKind::either;
  detail::PatternList list;
  std::vector<std::uint32_t> lengths;
  std::string utf8;
  for (const py::handle object : objects) {
    const Text pattern(object, kind, kind == TextKind::either ? "a pattern" : "like the first, each pattern");
    kind = pattern.kind();
    const std::string_view bytes = as_utf8(pattern.units(), utf8);
    rules.empty() ? list.add(bytes) : list.add(bytes, own_rules(rules, list.size()));
    lengths.push_back(static_cast<std::uint32_t>(pattern.units().size()));
  }
  const std::size_t longest = lengths.empty() ? 0 : *std::max_element(lengths.begin(), lengths.end());
  const Finder finder = [&] {
    const GilRelease without_gil(list.bytes());
    return detail::Plan::make_finder(std::move(list), options);
  }();
  Patterns patterns{finder, std::move(lengths), longest, {}, 0};
  if (objects.size() == 1 && kind == TextKind::str && detail::Plan::of(finder).plain()) {
    const Text pattern(objects[0], kind, "a pattern");
    patterns.single_bytes = pattern.units().bytes;
    patterns.single_width = pattern.units().width;
  }
  return std::make_shared<CoreFinder>(CoreFinder{std::move(patterns), kind});
}

std::size_t memory_usage(const CoreFinder& finder) {
  const Patterns& patterns = finder.patterns;
  return patterns.finder.memory_usage() + patterns.lengths.capacity() * sizeof(std::uint32_t) +
         patterns.single_bytes.size();
}

constexpr const char* text_role = "like the patterns, the text";

PyObject* find_once(PyObject* /*module*/, PyObject* arguments, PyObject* keywords) {
  const char* names[] = {"text", "pattern", "start", nullptr};
  PyObject* objects[3] = {};
  if (keywords == nullptr
          ? PyArg_UnpackTuple(arguments, "find", 2, 3, objects, objects + 1, objects + 2) == 0
          : PyArg_ParseTupleAndKeywords(arguments, keywords, "OO|O:find", const_cast<char**>(names), objects,
                                        objects + 1, objects + 2) == 0) {
    return nullptr;
  }
  return translate_exceptions([&] {
    const Text text(objects[0], TextKind::either, "the text");
    const Text pattern(objects[1], text.kind(), "like the text, the pattern");
    const std::size_t from = objects[2] == nullptr ? 0 : text.position(objects[2]);
    const std::size_t at = [&] {
      const GilRelease without_gil(text.units().bytes.size());
      return find(text.units(), pattern.units(), from);
    }();
    return checked(PyLong_FromSsize_t(static_cast<Py_ssize_t>(at)));
  });
}

PyMethodDef direct_functions[] = {
    {"find", reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(find_once)),
     METH_VARARGS | METH_KEYWORDS,
     "find(text, pattern, start=0)\n--\n\n"
     "The offset of the first occurrence at or after `start`, or -1: as str.find, in linear time."},
    {nullptr, nullptr, 0, nullptr}};

// Calls `search()`, which reads at most `bytes` of text, and converts the match that it may return.
template <class Search>
py::object optional_match(std::size_t bytes, Search search) {
  const std::optional<Match> match = [&] {
    const GilRelease without_gil(bytes);
    return search();
  }();
  return match ? to_python(*match) : py::none();
}

py::object find_first(const CoreFinder& finder, py::handle object, py::handle start) {
  const Text text(object, finder.kind, text_role);
  const std::size_t from = text.position(start);
  return optional_match(text.units().bytes.size(), [&] { return find(finder.patterns, text.units(), from); });
}

py::object find_last(const CoreFinder& finder, py::handle object, py::handle start) {
  const Text text(object, finder.kind, text_role);
  const std::size_t from = start.is_none() ? npos : text.position(start);
  return optional_match(text.units().bytes.size(),
                        [&] { return rfind(finder.patterns, text.units(), from); });
}

py::object find_at(const CoreFinder& finder, py::handle object, py::handle position) {
  const Text text(object, finder.kind, text_role);
  const std::size_t at = text.position(position);
  return optional_match(finder.patterns.longest, [&] { return match_at(finder.patterns, text.units(), at); });
}

py::object find_whole(const CoreFinder& finder, py::handle object) {
  const Text text(object, finder.kind, text_role);
  return optional_match(finder.patterns.longest, [&] { return match_whole(finder.patterns, text.units()); });
}

py::list which_occur(const CoreFinder& finder, py::handle object) {
  const Text text(object, finder.kind, text_role);
  return list_of_numbers([&] {
    const GilRelease without_gil(text.units().bytes.size());
    return which(finder.patterns, text.units());
  }());
}

bool contains_any(const CoreFinder& finder, py::handle object) {
  const Text text(object, finder.kind, text_role);
  const GilRelease without_gil(text.units().bytes.size());
  return text.units().searchable ? finder.patterns.finder.contains(text.units().bytes)
                                 : find(finder.patterns, text.units(), 0).has_value();
}

py::object search_each(const CoreFinder& finder, const py::object& texts, int operation,
                       py::object replacements, unsigned threads, py::handle also_missing, bool wants_arrow) {
  const EachRequest request{finder.patterns, finder.kind, static_cast<Operation>(operation),
                            std::move(replacements), threads};
  return PyTuple_Check(texts.ptr()) ? search_objects(request, texts, also_missing)
                                    : search_arrow(request, texts, wants_arrow);
}

std::size_t count_all(const CoreFinder& finder, py::handle object) {
  const Text text(object, finder.kind, text_role);
  const GilRelease without_gil(text.units().bytes.size());
  return Scan::start(finder.patterns, text.units(), 0)->count();
}

py::object replace_in(const CoreFinder& finder, py::handle object, const py::sequence& list) {
  const Text text(object, finder.kind, text_role);
  std::deque<Text> held;
  std::size_t width = text.units().width;
  const auto take = [&](std::size_t index) {
    const CodeUnits units =
        held.emplace_back(list[index], text.kind(), "like the text, a replacement").units();
    width = std::max(width, units.width);
    return units;
  };
  const auto search = [&] {
    const GilRelease without_gil(text.units().bytes.size());
    std::vector<std::size_t> patterns;
    const auto scan = Scan::start(finder.patterns, text.units(), 0);
    for (auto found = scan->next(); !found.empty(); found = scan->next())
      for (const Match match : found) patterns.push_back(match.pattern);
    return patterns;
  };
  const Replacements<CodeUnits> replacements(list.size(), finder.patterns.lengths.size(),
                                             text.units().bytes.size(), take, search);
  const std::string result = [&] {
    const GilRelease without_gil(text.units().bytes.size());
    return replace(finder.patterns, text.units(), replacements, width);
  }();
  if (text.kind() == TextKind::bytes) return py::bytes(result);
  return checked(PyUnicode_FromKindAndData(static_cast<int>(width), result.data(),
                                           static_cast<Py_ssize_t>(result.size() / width)));
}

// For dowse.dask: the number and the list of the matches that begin in [from, limit), and the offset at which
// a search would resume.
py::tuple search_range(const CoreFinder& finder, const py::bytes& object, std::size_t from, std::size_t limit,
                       bool listed) {
  const Text text(object, finder.kind, text_role);
  std::vector<Match> matches;
  std::size_t count = 0;
  detail::Cursor cursor(finder.patterns.finder);
  {
    const GilRelease without_gil(text.units().bytes.size());
    cursor.reset(text.units().bytes, from, limit);
    for (auto found = cursor.next(); !found.empty(); found = cursor.next()) {
      count += found.size();
      if (listed) matches.insert(matches.end(), found.begin(), found.end());
    }
  }
  return py::make_tuple(count, to_python(matches), cursor.position());
}

// For dowse.dask: where the bytes begin and end that decide the matches in [from, limit).
py::tuple context_of_range(const CoreFinder& finder, std::string_view text, std::size_t from,
                           std::size_t limit) {
  const detail::Plan& plan = detail::Plan::of(finder.patterns.finder);
  return py::make_tuple(plan.context_begin(text, std::min(from, text.size())), plan.context_end(text, limit));
}

class MatchIterator {
 public:
  MatchIterator(SharedFinder finder, py::handle text)
      : finder_(std::move(finder)),
        text_(std::in_place, text, finder_->kind, text_role),
        scan_(Scan::start(finder_->patterns, text_->units(), 0)) {}

  py::object next() {
    const ExclusiveUse exclusive(busy_);
    if (pending_.empty() && scan_) {
      auto scan = std::move(scan_);  // A search that throws is over.
      const GilRelease without_gil(text_->units().bytes.size());
      pending_ = scan->next();
      if (!pending_.empty()) scan_ = std::move(scan);
    }
    if (pending_.empty()) {
      text_.reset();  // An mmap may now be closed.
      return {};
    }
    py::object match = recycler_.make(pending_.front());
    pending_ = pending_.subspan(1);
    return match;
  }

 private:
  SharedFinder finder_;
  std::optional<Text> text_;
  std::unique_ptr<Scan> scan_;
  std::span<const Match> pending_;
  MatchRecycler recycler_;
  bool busy_ = false;
};

// The iterator's Python object. As a pybind11 class, it would look its own type up for every match.
struct MatchesObject {
  PyObject head;
  MatchIterator* iterator;  // The object owns this.

  static inline PyTypeObject* type = nullptr;

  static MatchesObject& of(PyObject* self) { return *reinterpret_cast<MatchesObject*>(self); }

  static py::object make(SharedFinder finder, py::handle text) {
    py::object self = checked(PyType_GenericAlloc(type, 0));
    of(self.ptr()).iterator = new MatchIterator(std::move(finder), text);
    return self;
  }

  static PyObject* step(PyObject* self) {
    return translate_exceptions([&] { return of(self).iterator->next(); });
  }

  static void destroy(PyObject* self) {
    delete of(self).iterator;
    PyObject_Free(self);
    Py_DECREF(type);  // Each instance holds a reference to its type.
  }

  static py::handle make_type() {
    PyType_Slot slots[] = {{Py_tp_iter, reinterpret_cast<void*>(PyObject_SelfIter)},
                           {Py_tp_iternext, reinterpret_cast<void*>(step)},
                           {Py_tp_dealloc, reinterpret_cast<void*>(destroy)},
                           {0, nullptr}};
    PyType_Spec spec = {"dowse._core.Matches", sizeof(MatchesObject), 0,
                        Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
    const py::handle made = checked(PyType_FromSpec(&spec)).release();
    type = reinterpret_cast<PyTypeObject*>(made.ptr());
    return made;
  }
};

template <class ByteStream>
class CoreStream {
 public:
  static void define(py::module_& module, const char* name) {
    py::class_<CoreStream>(module, name)
        .def(py::init<SharedFinder>())
        .def("feed", &CoreStream::feed)
        .def("finish", &CoreStream::finish);
  }

  explicit CoreStream(SharedFinder finder)
      : finder_(std::move(finder)), stream_(finder_->patterns, finder_->kind == TextKind::str) {}

  py::list feed(py::handle object) {
    const Text chunk(object, finder_->kind, "like the patterns, a chunk");
    return advance(chunk.units());
  }
  py::list finish() { return advance(std::nullopt); }

 private:
  py::list advance(std::optional<CodeUnits> chunk) {
    const ExclusiveUse exclusive(busy_);
    return to_python([&] {
      const GilRelease without_gil((chunk ? chunk->bytes.size() : 0) + finder_->patterns.longest);
      return stream_.feed(finder_->patterns, chunk);
    }());
  }

  SharedFinder finder_;
  CodeUnitStream<ByteStream> stream_;
  bool busy_ = false;
};

void define(py::module_& module) {
  import_match_type();
  module.attr("version") = version();
  module.def("instruction_set", instruction_set, "The vector instructions in use, such as 'avx2'.");
  if (PyModule_AddFunctions(module.ptr(), direct_functions) != 0) throw py::error_already_set();

  module.attr("Matches") = MatchesObject::make_type();
  py::class_<CoreFinder, SharedFinder>(module, "Finder")
      .def(py::init(&make_finder))
      .def("find", find_first)
      .def("rfind", find_last)
      .def("match_at", find_at)
      .def("match_whole", find_whole)
      .def("which", which_occur)
      .def("memory_usage", memory_usage)
      .def("contains", contains_any)
      .def("each", search_each)
      .def("count", count_all)
      .def("matches", MatchesObject::make)
      .def("replace", replace_in)
      .def("search_range", search_range)
      .def("context", context_of_range)
      .def("lookahead",
           [](const CoreFinder& finder) { return detail::Plan::of(finder.patterns.finder).lookahead(); });
  // The interface lets a producer ignore the type that is asked for.
  const auto requested_schema = py::arg("requested_schema") = py::none();
  py::class_<ArrowResult>(module, "ArrowResult")
      .def("__len__", &ArrowResult::size)
      .def(
          "__arrow_c_array__", [](const ArrowResult& self, py::handle) { return self.array_capsules(); },
          requested_schema)
      .def(
          "__arrow_c_stream__", [](const ArrowResult& self, py::handle) { return self.stream_capsule(); },
          requested_schema);
  CoreStream<Stream>::define(module, "Stream");
  CoreStream<EagerByteStream>::define(module, "EagerStream");
}

}  // namespace
}  // namespace dowse::python

PYBIND11_MODULE(_core, module) {
  dowse::python::define(module);
}
