#include "columns/arrow_result.hpp"

#include <algorithm>
#include <cerrno>
#include <deque>
#include <limits>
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
};

template <class Value>
std::vector<std::uint8_t> as_bits(const std::vector<Value>& values) {
  std::vector<std::uint8_t> bits(values.size() / 8 + 1);
  for (std::size_t i = 0; i < values.size(); ++i)
    bits[i / 8] |= static_cast<std::uint8_t>((values[i] != 0 ? 1 : 0) << i % 8);
  return bits;
}

// Some consumers take a null pointer for a fault, even in an empty buffer.
const void* data_of(const std::vector<std::int64_t>& values) {
  static constexpr std::int64_t nothing = 0;
  return values.empty() ? &nothing : values.data();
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

ArrowResult::ArrowResult(ColumnResults results, Operation operation, bool strings, bool small_offsets) {
  const auto memory = std::make_shared<Memory>();
  memory->results = std::move(results);
  const ColumnResults& kept = memory->results;
  Node root{"l", "", kept.present.size(), {nullptr, data_of(kept.counts)}};
  root.memory = memory;
  root.null_count = std::count(kept.present.begin(), kept.present.end(), 0);
  if (root.null_count > 0) root.buffers[0] = (memory->validity = as_bits(kept.present)).data();
  if (operation == Operation::contains) {
    root.format = "b";
    root.buffers[1] = (memory->found = as_bits(kept.counts)).data();
  } else if (operation == Operation::matches) {
    root.format = "+L";
    root.buffers[1] = kept.offsets.data();
    Node& match = root.children.emplace_back(Node{"+s", "item", kept.matches[0].size(), {nullptr}});
    for (const char* field : {"begin", "end", "pattern"})
      match.children.push_back(
          {"l", field, match.length, {nullptr, data_of(kept.matches[match.children.size()])}});
  } else if (operation == Operation::replace) {
    root.format = strings ? "U" : "Z";
    root.buffers = {root.buffers[0], kept.offsets.data(), kept.replaced.data()};
    if (small_offsets && kept.offsets.back() <= std::numeric_limits<std::int32_t>::max()) {
      root.format = strings ? "u" : "z";
      for (const std::int64_t offset : kept.offsets)
        memory->small_offsets.push_back(static_cast<std::int32_t>(offset));
      root.buffers[1] = memory->small_offsets.data();
    }
  }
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
