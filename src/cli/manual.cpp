#include "cli/manual.hpp"

#include "cli/format.hpp"

namespace dowse::cli {
namespace {

constexpr std::size_t page_width = 80;
constexpr std::size_t help_column = 30;

/// The flag as manuals head it: "-e, --regexp=PATTERNS".
std::string heading(const Flag& flag) {
  const auto names = split(flag.names);
  std::string text;
  for (const std::string_view name : names) text.append(text.empty() ? "" : ", ").append(name);
  if (flag.value_is_optional()) return text.append("[=").append(flag.value.substr(1));
  if (flag.value_is_required()) return text.append(is_long(names.back()) ? "=" : " ").append(flag.value);
  return text;
}

/// Ends the current line of `page` with `text`, broken at spaces and continued at column `indent`.
void wrap(std::string& page, std::string_view text, std::size_t indent) {
  std::size_t column = page.size() - (page.rfind('\n') + 1);
  bool first = true;
  for (const std::string_view line : split(text, "\n")) {
    for (const std::string_view word : split(line)) {
      if (first ? column > indent : column + 1 + word.size() > page_width) {
        page += '\n';
        column = 0;
      }
      const std::size_t gap = column <= indent ? indent - column : 1;
      page.append(gap, ' ').append(word);
      column += gap + word.size();
      first = false;
    }
  }
  page += '\n';
}

/// One line of roff that prints `text` as it stands.
std::string roff(std::string_view text) {
  std::string line = text.starts_with('.') ? "\\&" : "";
  constexpr std::string_view special = "\\-'`~^\n";
  constexpr std::string_view escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ti", "\\(ha", " "};
  for (const char& c : text) {
    const std::size_t index = special.find(c);
    line += index == std::string_view::npos ? std::string_view(&c, 1) : escapes[index];
  }
  return line;
}

std::string roff_section(std::string_view title, std::string_view text) {
  std::string section = ".SH ";
  for (const char c : title) section += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  std::string_view gap = "\n";
  for (const std::string_view paragraph : split(text, "\n\n")) {
    section.append(gap).append(roff(paragraph));
    gap = "\n.PP\n";
  }
  return section + '\n';
}

}  // namespace

std::string usage_text(const Program& program) {
  std::string text;
  for (const std::string_view form : program.usage) {
    text += cli::format("{} {} {}\n", text.empty() ? "Usage:" : "   or:", program.name, form);
  }
  return text;
}

std::string help_text(const Program& program) {
  std::string page = usage_text(program);
  for (const std::string_view paragraph : split(program.description, "\n\n"))
    wrap(page += '\n', paragraph, 0);
  for (const Group& group : program.groups) {
    page += cli::format("\n{}:\n", group.title);
    for (const Flag& flag : group.flags) {
      if (flag.help.empty()) continue;
      page.append(is_long(flag.names) ? 6 : 2, ' ').append(heading(flag));
      const bool fits = page.size() - page.rfind('\n') < help_column;
      wrap(page += fits ? "" : "\n", flag.help, help_column);
    }
  }
  page += "\nExamples:\n";
  for (const Example& example : program.examples)
    wrap(page += cli::format("  {}\n", example.command), example.purpose, 6);
  wrap(page += '\n', program.exit_status, 0);
  return page;
}

std::string man_page(const Program& program, std::string_view version) {
  std::string page =
      cli::format(".TH {} 1 \"\" \"dowse {}\" \"User Commands\"\n.nh\n.ad l\n", program.name, version);
  page += cli::format(".SH NAME\n{} \\- {}\n.SH SYNOPSIS\n", roff(program.name), roff(program.summary));
  for (const std::string_view form : program.usage)
    page += cli::format(".B {}\n{}\n.br\n", roff(program.name), roff(form));
  page += roff_section("Description", program.description) + ".SH OPTIONS\n";
  for (const Group& group : program.groups) {
    page += cli::format(".SS {}\n", roff(group.title));
    for (const Flag& flag : group.flags) {
      if (!flag.help.empty())
        page += cli::format(".TP\n\\fB{}\\fR\n{}\n", roff(heading(flag)), roff(flag.help));
    }
  }
  for (const Note& note : program.notes) page += roff_section(note.title, note.text);
  page += roff_section("Exit status", program.exit_status) + ".SH EXAMPLES\n";
  for (const Example& example : program.examples) {
    page += cli::format(".TP\n\\fB{}\\fR\n{}\n", roff(example.command), roff(example.purpose));
  }
  return page;
}

}  // namespace dowse::cli
