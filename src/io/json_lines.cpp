// Records are parsed by simdjson's DOM, since its On Demand interface validates only the values that are
// asked for. The DOM keeps no positions, so a string is found again in the line by counting quotes.
#include "io/json_lines.hpp"

#include <simdjson.h>

#include <algorithm>
#include <charconv>
#include <new>
#include <utility>

#include "io/encoding.hpp"
#include "os/shared_library.hpp"
#include "text/utf8.hpp"

// A shared simdjson brings the shared C++ runtime with it, and loading the two takes longer than most
// searches. The DOM's inline code calls only this one function of the library by name, so the library is not
// linked: this stand-in loads it and forwards the call.
#ifdef DOWSE_SIMDJSON_SONAME
simdjson::internal::atomic_ptr<const simdjson::implementation>& simdjson::get_active_implementation() {
  static void* const address = dowse::os::load_function(DOWSE_SIMDJSON_SONAME, DOWSE_SIMDJSON_FOLDER,
                                                        "_ZN8simdjson25get_active_implementationEv");
  return reinterpret_cast<decltype(&get_active_implementation)>(address)();
}
#endif

namespace dowse::io {
namespace {

constexpr std::string_view json_space = " \t\r\n";

// The escape at the start of `text`, which may be invalid.
struct Escape {
  std::size_t size = 2;
  std::size_t decoded_size = 1;
  bool is_lone_surrogate = false;

  explicit Escape(std::string_view text) {
    const std::optional<char32_t> unit = code_unit(text);
    if (!unit) return;
    const bool is_pair =
        (*unit >> 10) == high && (code_unit(text.substr(unit_size)).value_or(0) >> 10) == low;
    size = is_pair ? 2 * unit_size : unit_size;
    decoded_size = is_pair ? detail::longest_character : detail::utf8_size(*unit);
    is_lone_surrogate = !is_pair && ((*unit >> 10) == high || (*unit >> 10) == low);
  }

 private:
  static constexpr std::size_t unit_size = 6;  // As in \u00e9.
  // The upper six bits of the two kinds of surrogate.
  static constexpr char32_t high = 0xD800 >> 10;
  static constexpr char32_t low = 0xDC00 >> 10;

  static std::optional<char32_t> code_unit(std::string_view text) {
    if (text.size() < unit_size || !text.starts_with("\\u")) return std::nullopt;
    std::uint16_t unit = 0;
    const char* const end = text.data() + unit_size;
    return std::from_chars(text.data() + 2, end, unit, 16).ptr == end ? std::optional(unit) : std::nullopt;
  }
};

// JSON's grammar allows two things that the DOM refuses and that corpora hold: the escape of a lone
// surrogate, where an emoji was cut in two, and a number beyond 64 bits. This copy of `line` has U+FFFD for
// the former, and keeps two digits of each run in a number. The copy is valid JSON exactly if `line` is.
std::string within_dom_limits(std::string_view line) {
  const auto is_digit = [&](std::size_t at) { return line[at] >= '0' && line[at] <= '9'; };
  std::string copy;
  bool in_string = false;
  for (std::size_t at = 0; at < line.size();) {
    if (line[at] == '\\') {
      const Escape escape(line.substr(at));
      copy += escape.is_lone_surrogate ? "\\ufffd" : line.substr(at, escape.size);
      at += escape.size;
      continue;
    }
    in_string ^= line[at] == '"';
    if (in_string || at < 2 || !is_digit(at) || !is_digit(at - 1) || !is_digit(at - 2)) copy += line[at];
    ++at;
  }
  return copy;
}

// Calls `visit` with each decoded string of `value`, keys included, in the order in which they stand.
template <class Visit>
void for_each_string(simdjson::dom::element value, const Visit& visit) {
  if (std::string_view text; value.get(text) == simdjson::SUCCESS) {
    visit(text);
  } else if (simdjson::dom::object object; value.get(object) == simdjson::SUCCESS) {
    for (const simdjson::dom::key_value_pair member : object) {
      visit(member.key);
      for_each_string(member.value, visit);
    }
  } else if (simdjson::dom::array array; value.get(array) == simdjson::SUCCESS) {
    for (const simdjson::dom::element item : array) for_each_string(item, visit);
  }
}

std::string_view fault_of(simdjson::error_code error) {
  if (error == simdjson::MEMALLOC) throw std::bad_alloc();
  if (error == simdjson::CAPACITY) return record_is_too_long;
  if (error == simdjson::DEPTH_ERROR) return "is nested deeper than the limit of 1000 levels for a record";
  return error == simdjson::UTF8_ERROR ? "is not valid JSON, since it is not UTF-8" : "is not valid JSON";
}

}  // namespace

void FieldsSeen::note(std::size_t field, Value value) {
  if (field >= values_.size()) values_.resize(field + 1);
  values_[field] = std::max(values_[field], value);
}

void FieldsSeen::add(const FieldsSeen& more) {
  for (std::size_t field = 0; field < more.values_.size(); ++field) note(field, more.values_[field]);
}

bool FieldsSeen::have_strings(std::size_t count) const {
  return std::cmp_equal(std::ranges::count(values_, Value::string), count);
}

std::optional<std::string> FieldsSeen::error(std::span<const std::string> fields) const {
  for (std::size_t field = 0; field < values_.size(); ++field) {
    if (values_[field] == Value::absent) return "no record has the field '" + fields[field] + "'";
    if (values_[field] == Value::other) return "no record has a string in the field '" + fields[field] + "'";
  }
  return std::nullopt;
}

// simdjson's parser, and the walk over what it has parsed.
struct RecordParser::Document {
  simdjson::dom::parser parser{max_record_size};
  simdjson::dom::element root;
  std::vector<std::string> names;  // The fields, each followed by a dot.
  FieldsSeen seen;
  bool lists_indices = false;
  std::string indices;  // As in `FieldString`, with a comma before each.

  // A *path* is the keys that lead to a value, each followed by a dot. Returns the path of a member as a
  // prefix of one of `names`, or nothing if the member lies on the way to no field.
  [[nodiscard]] std::string_view extended(std::string_view path, std::string_view key) const {
    const std::size_t dot = path.size() + key.size();
    for (const std::string_view name : names) {
      if (dot < name.size() && name[dot] == '.' && name.starts_with(path) &&
          name.substr(path.size()).starts_with(key))
        return name.substr(0, dot + 1);
    }
    return {};
  }

  // Adds the strings at the fields. The recursion is no deeper than `max_record_depth`.
  void collect(simdjson::dom::element value, std::string_view path, std::vector<FieldString>& strings) {
    using enum FieldsSeen::Value;
    std::string_view text;
    const bool is_string = value.get(text) == simdjson::SUCCESS;
    for (std::size_t field = 0, equal_names = 0; field < names.size(); ++field) {
      if (names[field] != path) continue;
      seen.note(field, is_string ? string : value.is_null() || value.is_array() ? empty : other);
      if (is_string && equal_names++ == 0)
        strings.push_back({text, field, indices.substr(indices.empty() ? 0 : 1)});
    }
    if (simdjson::dom::object object; value.get(object) == simdjson::SUCCESS) {
      for (const simdjson::dom::key_value_pair member : object) {
        if (const std::string_view inner = extended(path, member.key); !inner.empty())
          collect(member.value, inner, strings);
      }
    } else if (simdjson::dom::array array; value.get(array) == simdjson::SUCCESS) {
      const std::size_t outer = indices.size();
      for (std::size_t index = 0; const simdjson::dom::element item : array) {
        if (lists_indices) indices.append(1, ',').append(std::to_string(index++));
        collect(item, path, strings);
        indices.resize(outer);
      }
    }
  }
};

RecordParser::RecordParser(std::span<const std::string> fields, bool lists_indices)
    : document_(std::make_unique<Document>()) {
  document_->lists_indices = lists_indices;
  for (const std::string& field : fields) document_->names.push_back(field + '.');
  simdjson::get_active_implementation();  // A failure to load throws here, where an exception may pass.
  // The DOM counts the document as one level. Its capacity grows with the records.
  if (document_->parser.allocate(0, max_record_depth + 1) != simdjson::SUCCESS) throw std::bad_alloc();
}

RecordParser::~RecordParser() = default;

std::string_view RecordParser::parse(std::string_view line) {
  strings_.clear();
  is_record_ = false;
  if (line.starts_with(utf8_bom)) line.remove_prefix(utf8_bom.size());  // Where files have been joined.
  if (line.find_first_not_of(json_space) == std::string_view::npos) return {};
  const auto parse_text = [&](std::string_view text) {
    return document_->parser.parse(text.data(), text.size()).get(document_->root);
  };
  simdjson::error_code error = parse_text(line);
  if (error != simdjson::SUCCESS && error != simdjson::CAPACITY) error = parse_text(within_dom_limits(line));
  if (error != simdjson::SUCCESS) return fault_of(error);
  is_record_ = true;
  document_->seen.note(document_->names.size() - 1, FieldsSeen::Value::absent);
  document_->collect(document_->root, "", strings_);
  return {};
}

std::vector<std::string_view> RecordParser::literals(std::string_view line) const {
  std::vector<std::string_view> found;
  std::size_t at = 0;
  // The DOM ends each decoded string with a NUL, so even empty ones differ in their address.
  const auto pass_literal = [&](std::string_view text) {
    if (found.size() == strings_.size()) return;
    const std::size_t begin = line.find('"', at) + 1;
    for (at = begin; line[at] != '"';) at += line[at] == '\\' ? 2 : 1;
    if (text.data() == strings_[found.size()].text.data()) found.push_back(line.substr(begin, at - begin));
    ++at;
  };
  if (is_record_) for_each_string(document_->root, pass_literal);
  return found;
}

FieldsSeen RecordParser::take_seen() {
  return std::exchange(document_->seen, {});
}

std::size_t escaped_size(std::string_view literal, std::size_t size) {
  std::size_t at = 0;
  for (;;) {
    const std::size_t plain = literal.substr(at, size).find('\\');
    if (plain == std::string_view::npos) return at + size;
    const Escape escape(literal.substr(at + plain));
    at += plain + escape.size;
    size -= std::min(size, plain + escape.decoded_size);
  }
}

std::optional<std::string> json_layout_error(std::string_view head) {
  head.remove_prefix(std::min(head.find_first_not_of(json_space), head.size()));
  if (head.starts_with('['))
    return "it begins with '[', but JSON Lines has an object on each line; jq -c '.[]' converts an array";
  if (head.starts_with("{\n") || head.starts_with("{\r\n"))
    return "it is indented JSON, but JSON Lines has an object on each line; jq -c . converts it";
  return std::nullopt;
}

}  // namespace dowse::io
