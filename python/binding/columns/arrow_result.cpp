#include "columns/arrow_result.hpp"

#include <algorithm>
#include <cerrno>
#include <deque>
#include <limits>
#include <span>
#include <tuple>
#include <utility>

#include "columns/arrow_abi.hpp"

namespace dowse::python {

// An array with its type. The root node owns the memory of all nodes.
struct ArrowResult::Node {
  const char* format;
  const char* name;
  std::size_t length;
  std::vector<const void*> buffers;
  std::vector<Node> children{};
  std::int64_t null_count = 0;
  std::shared_ptr<const void> memory{};
};

namespace {

using Node = ArrowResult::Node;
using SharedNode = std::shared_ptr<const Node>;

struct Memory {
  ColumnResults results;
  std::vector<std::uint8_t> validity;
  std::vector<std::uint8_t> found;
  std::vector<std::int32_t> small_offsets;
  std::vector<std::int64_t> buffer_sizes;
};

template <class Value>
std::vector<std::uint8_t> as_bits(const std::vector<Value>& values) {
  std::vector<std::uint8_t> bits(values.size() / 8 + 1);
  for (std::size_t i = 0; i < values.size(); ++i)
    bits[i / 8] |= static_cast<std::uint8_t>((values[i] != 0 ? 1 : 0) << i % 8);
  return bits;
}

// Some consumers take a null pointer for a fault, even in an empty buffer.
template <class Values>
const void* data_of(const Values& values) {
  alignas(sizeof(TextView)) static constexpr TextView nothing{};
  return values.data() == nullptr ? static_cast<const void*>(&nothing) : values.data();
}

Node integer_node(const char* name, std::span<const std::int64_t> values) {
  return {"l", name, values.size(), {nullptr, data_of(values)}};
}

Node text_node(const char* name, Memory& memory, bool strings, TextLayout layout) {
  const ColumnResults& results = memory.results;
  if (layout == TextLayout::views) {
    Node node{strings ? "vu" : "vz", name, results.views.size(), {nullptr, data_of(results.views)}};
    // The buffers overlap, so that a text which begins in one also ends in it.
    for (std::size_t at = 0; at < results.texts.size(); at += TextView::buffer_step) {
      node.buffers.push_back(results.texts.data() + at);
      memory.buffer_sizes.push_back(
          static_cast<std::int64_t>(std::min(results.texts.size() - at, 3 * TextView::buffer_step)));
    }
    node.buffers.push_back(data_of(memory.buffer_sizes));
    return node;
  }
  Node node{strings ? "U" : "Z",
            name,
            results.offsets.size() - 1,
            {nullptr, results.offsets.data(), data_of(results.texts)}};
  if (layout == TextLayout::offsets32 &&
      results.texts.size() <= std::size_t{std::numeric_limits<std::int32_t>::max()}) {
    node.format = strings ? "u" : "z";
    memory.small_offsets.reserve(results.offsets.size());
    for (const std::int64_t offset : results.offsets.view())
      memory.small_offsets.push_back(static_cast<std::int32_t>(offset));
    node.buffers[1] = memory.small_offsets.data();
  }
  return node;
}

Node root_node(Memory& memory, Operation operation, bool strings, TextLayout layout) {
  const ColumnResults& results = memory.results;
  if (operation == Operation::count) return integer_node("", results.counts);
  if (operation == Operation::replace) return text_node("", memory, strings, layout);
  if (operation == Operation::contains)
    return {"b", "", results.counts.size(), {nullptr, (memory.found = as_bits(results.counts)).data()}};
  const auto& [begins, ends, patterns] = results.matches;
  Node match{"+s", "item", begins.size(), {nullptr}};
  if (operation == Operation::extract) match.children.push_back(integer_node("row", results.rows.view()));
  match.children.push_back(integer_node("begin", begins.view()));
  match.children.push_back(integer_node("end", ends.view()));
  if (operation == Operation::extract) match.children.push_back(text_node("text", memory, strings, layout));
  match.children.push_back(integer_node("pattern", patterns.view()));
  if (operation == Operation::extract) return match;
  Node lists{"+L", "", results.counts.size(), {nullptr, results.offsets.data()}};
  lists.children.push_back(std::move(match));
  return lists;
}

// The private data of an exported schema or array. A consumer may move a child away, and release the parent.
template <class Struct>
struct Export {
  SharedNode node;
  std::deque<Owned<Struct>> children;
  std::vector<Struct*> pointers;
};

void describe(const Node& node, ArrowSchema& out) {
  out.format = node.format;
  out.name = node.name;
  out.flags = arrow_nullable;
}

void describe(const Node& node, ArrowArray& out) {
  out.length = static_cast<std::int64_t>(node.length);
  out.null_count = node.null_count;
  out.n_buffers = std::ssize(node.buffers);
  out.buffers = const_cast<const void**>(node.buffers.data());
}

template <class Struct>
void export_to(const SharedNode& node, Struct& out) {  // NOLINT(misc-no-recursion)
  auto own = std::make_unique<Export<Struct>>();
  own->node = node;
  for (const Node& child : node->children) {
    own->pointers.push_back(&own->children.emplace_back());
    export_to(SharedNode(node, &child), *own->pointers.back());
  }
  out = {};
  describe(*node, out);
  out.n_children = std::ssize(own->pointers);
  out.children = own->pointers.data();
  out.private_data = own.release();
  out.release = [](Struct* self) {
    delete static_cast<Export<Struct>*>(self->private_data);
    self->release = nullptr;
  };
}

// A stream of one array.
struct StreamSource {
  SharedNode node;
  bool ended = false;

  static StreamSource& of(ArrowArrayStream* stream) {
    return *static_cast<StreamSource*>(stream->private_data);
  }

  template <class Struct>
  static int give(ArrowArrayStream* stream, Struct* out) try {
    export_to(of(stream).node, *out);
    return 0;
  } catch (const std::bad_alloc&) {
    return ENOMEM;
  }
};

void export_to(const SharedNode& node, ArrowArrayStream& out) {
  out.private_data = new StreamSource{node};
  out.get_schema = StreamSource::give<ArrowSchema>;
  out.get_next = [](ArrowArrayStream* self, ArrowArray* array) {
    array->release = nullptr;
    return std::exchange(StreamSource::of(self).ended, true) ? 0 : StreamSource::give(self, array);
  };
  out.get_last_error = [](ArrowArrayStream*) { return "out of memory"; };
  out.release = [](ArrowArrayStream* self) {
    delete &StreamSource::of(self);
    self->release = nullptr;
  };
}

template <class Struct>
py::object capsule_of(const SharedNode& node, const char* name) {
  auto owned = std::make_unique<Owned<Struct>>();
  Struct* const content = owned.get();
  export_to(node, *content);
  py::object capsule = checked(PyCapsule_New(content, name, [](PyObject* self) {
    delete static_cast<Owned<Struct>*>(
        static_cast<Struct*>(PyCapsule_GetPointer(self, PyCapsule_GetName(self))));
  }));
  std::ignore = owned.release();
  return capsule;
}

}  // namespace

ArrowResult::ArrowResult(ColumnResults results, Operation operation, bool strings, TextLayout layout) {
  const auto memory = std::make_shared<Memory>();
  memory->results = std::move(results);
  const ColumnResults& kept = memory->results;
  Node root = root_node(*memory, operation, strings, layout);
  root.memory = memory;
  root.null_count = std::count(kept.present.begin(), kept.present.end(), 0);
  if (root.null_count > 0) root.buffers[0] = (memory->validity = as_bits(kept.present)).data();
  root_ = std::make_shared<const Node>(std::move(root));
}

std::size_t ArrowResult::size() const {
  return root_->length;
}

py::tuple ArrowResult::array_capsules() const {
  return py::make_tuple(capsule_of<ArrowSchema>(root_, "arrow_schema"),
                        capsule_of<ArrowArray>(root_, "arrow_array"));
}

py::object ArrowResult::stream_capsule() const {
  return capsule_of<ArrowArrayStream>(root_, "arrow_array_stream");
}

}  // namespace dowse::python
