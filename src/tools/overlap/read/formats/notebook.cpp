// Jupyter notebooks (nbformat 3 and 4).
#include <nlohmann/json.hpp>

#include "text/fold.hpp"
#include "tools/overlap/read/formats/formats.hpp"

namespace dowse::overlap {
namespace {

using Json = nlohmann::json;

// The value that a JSON pointer leads to, or null.
const Json& member(const Json& json, const char* path) {
  static const Json none;
  const Json::json_pointer pointer(path);
  return json.contains(pointer) ? json[pointer] : none;
}

std::string_view string_of(const Json& json) {
  return json.is_string() ? std::string_view(json.get_ref<const std::string&>()) : "";
}

// A picture that is pasted into a cell is stored there in base64, which would count as thousands of words.
void add_without_pictures(std::string_view source, Buffer& text) {
  constexpr std::string_view marker = ";base64,";
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
  for (std::size_t at = source.find(marker); at != std::string_view::npos; at = source.find(marker)) {
    text.append(source.substr(0, at));
    source.remove_prefix(std::min(source.size(), source.find_first_not_of(digits, at + marker.size())));
  }
  text.append(source);
}

void add_cells(const Json& cells, bool only_code, Buffer& text) {
  for (const Json& cell : cells) {
    if (only_code && string_of(member(cell, "/cell_type")) != "code") continue;
    const std::size_t before = text.size();
    // A source is a list of lines or one string, and a loop over a string visits it once.
    for (const char* path : {"/source", "/input"}) {
      for (const Json& line : member(cell, path)) add_without_pictures(string_of(line), text);
    }
    if (text.size() > before) text.append(text.view().ends_with('\n') ? "\n" : "\n\n");
  }
}

}  // namespace

std::optional<Text> read_notebook(std::string_view json, bool only_code) {
  const Json notebook = Json::parse(json.begin(), json.end(), nullptr, false);
  const Json& cells = member(notebook, "/cells");
  const Json& worksheets = member(notebook, "/worksheets");
  if (!cells.is_array() && !worksheets.is_array()) return std::nullopt;
  Text text{.origin = Text::Origin::notebook};
  add_cells(cells, only_code, text.content);
  for (const Json& sheet : worksheets) add_cells(member(sheet, "/cells"), only_code, text.content);
  std::string_view language = string_of(member(notebook, "/metadata/language_info/name"));
  if (language.empty()) language = string_of(member(notebook, "/metadata/kernelspec/language"));
  text.language = language.empty() ? "python" : detail::fold(language, Case::ascii);
  return text;
}

}  // namespace dowse::overlap
