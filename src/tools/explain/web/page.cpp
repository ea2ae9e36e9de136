#include "tools/explain/web/page.hpp"

#include <filesystem>

#include "io/output/output_file.hpp"
#include "os/error.hpp"
#include "tools/explain/web/page_data.hpp"

namespace dowse::explain {
namespace {

constexpr std::string_view data_placeholder = "\"@DATA@\"";
/// A run that was not asked for goes into an offline page only up to this size, to keep the file small.
constexpr std::size_t max_extra_steps = 1'000;

/// The served page sends its fields back to be searched, and a field holds only whole characters.
void check_utf8(const Example& example) {
  const auto check = [](std::string_view what, std::string_view bytes) {
    if (detail::is_utf8(bytes)) return;
    throw std::invalid_argument(cli::format(
        "the {} is not UTF-8 at index {}, which --serve needs; name a file's --encoding, or use --html", what,
        detail::utf8_prefix(bytes)));
  };
  check("text", example.text);
  for (const std::string& pattern : example.patterns) check("pattern", pattern);
  check("alphabet", example.alphabet);
}

/// Writes what the form holds when the page opens.
void write_form(cli::JsonWriter& json, const std::vector<Algorithm>& shown, const Example& example) {
  json.begin_object().member("algorithm", describe(shown.front()).name);
  json.member("versus", shown.size() > 1 ? describe(shown.back()).name : "");
  if (!example.patterns.empty()) {
    const auto field = [](std::optional<std::uint64_t> value) { return value ? std::to_string(*value) : ""; };
    json.member("text", example.text).member("patterns", example.patterns);
    json.member("first", example.first).member("alphabet", example.alphabet);
    json.member("radix", field(example.radix)).member("modulus", field(example.modulus));
  }
  json.end_object();
}

void write_runs(cli::JsonWriter& json, const std::vector<Algorithm>& shown, const Example& example) {
  json.begin_object();
  for (const Algorithm algorithm : all_algorithms()) {
    const bool wanted = std::find(shown.begin(), shown.end(), algorithm) != shown.end();
    try {
      const Trace trace = record_for_page(algorithm, example, wanted ? max_steps : max_extra_steps);
      write_run(json.key(describe(algorithm).name), trace);
    } catch (const std::length_error&) {
      if (wanted) throw;
    }
  }
  json.end_object();
}

/// The page of every release has this title near its start.
bool is_earlier_page(std::string_view head) {
  return head.starts_with("<!doctype html>") &&
         head.substr(0, 1024).find("<title>dowse explain</title>") != npos;
}

/// Whether the operand and the page look like neighbours in the expansion of one glob.
bool is_file_of_same_type(const std::filesystem::path& operand, const std::filesystem::path& page) {
  return operand.has_extension() && operand.extension() == page.extension() &&
         os::status_of(operand.string());
}

}  // namespace

std::string make_page(const Settings& settings) {
  Example example = settings.example;
  // A page is for following the arithmetic, which the default modulus of 19 digits would prevent.
  example.modulus = example.modulus.value_or(small_modulus);
  check_page_size(example);
  std::string data;
  cli::JsonWriter json(data);
  write_form(json.begin_object().key("example"), settings.algorithms, example);
  if (settings.serve) {
    if (!example.patterns.empty()) check_utf8(example);
  } else {
    write_comparison(json.key("comparison"), example);
    write_runs(json.key("runs"), settings.algorithms, example);
  }
  write_catalogue(json.key("catalogue"));
  json.end_object();
  std::string page(page_template);
  return page.replace(page.find(data_placeholder), data_placeholder.size(), cli::json_for_script(data));
}

void check_page_file(const Settings& settings, const cli::Operands& operands) {
  const std::string path = settings.html.value_or("-");
  const auto target = path == "-" ? std::nullopt : os::status_of(path);
  if (!target || !target->regular()) return;
  const auto text = settings.file ? os::status_of(*settings.file, os::standard_input) : std::nullopt;
  if (text && text->id == target->id)
    throw os::FileError(path, "the page would overwrite the text; give --html another name");
  const auto head = settings.force ? std::nullopt : io::head_of_replaced_file(path);
  if (!head) return;
  constexpr std::string_view advice = "give --html another name, or add --force to overwrite it";
  if (!is_earlier_page(*head))
    throw os::FileError(path, cli::format("this is not a page that dowse-explain wrote; {}", advice));
  if (!operands.empty() && is_file_of_same_type(operands.front(), path))
    throw os::FileError(path, cli::format("this looks like the first of a list of files; {}", advice));
}

}  // namespace dowse::explain
