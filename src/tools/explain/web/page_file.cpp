#include "tools/explain/web/page_file.hpp"

#include <filesystem>

#include "cli/format.hpp"
#include "io/output/output_file.hpp"
#include "os/error.hpp"

namespace dowse::explain {
namespace {

/// Every release's page has this title, near its start.
bool is_earlier_page(std::string_view head) {
  return head.starts_with("<!doctype html>") &&
         head.substr(0, 1024).find("<title>dowse explain</title>") != npos;
}

/// Whether the two look like neighbours in the expansion of one glob.
bool is_file_of_same_type(const std::filesystem::path& operand, const std::filesystem::path& page) {
  return operand.has_extension() && operand.extension() == page.extension() &&
         os::status_of(operand.string());
}

}  // namespace

void check_page_file(const Settings& settings, const cli::Operands& operands) {
  const std::string path = settings.html.value_or("-");
  const auto target = path == "-" ? std::nullopt : os::status_of(path);
  if (!target || !target->regular()) return;
  if (const auto source = text_file(settings, operands)) {
    const auto text = os::status_of(*source, os::standard_input);
    if (text && text->id == target->id)
      throw os::FileError(path, "the page would overwrite the text; give --html another name");
  }
  const auto head = settings.force ? std::nullopt : io::head_of_replaced_file(path);
  if (!head) return;
  constexpr std::string_view advice = "give --html another name, or add --force to overwrite it";
  if (!is_earlier_page(*head))
    throw os::FileError(path, cli::format("this is not a page that dowse-explain wrote; {}", advice));
  if (!operands.empty() && is_file_of_same_type(operands.front(), path))
    throw os::FileError(path, cli::format("this looks like the first of a list of files; {}", advice));
}

}  // namespace dowse::explain
