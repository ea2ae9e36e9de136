// Lays out a flag table as --help, as a man page, and as completions for bash, zsh and fish.
#include <dowse/replace.hpp>

#include "cli/format.hpp"
#include "cli/program.hpp"

namespace dowse::cli {
namespace {

constexpr std::size_t page_width = 80;
constexpr std::size_t help_column = 30;

/// The flag as manuals head it: "-e, --regexp=PATTERNS".
std::string heading(const Flag& flag) {
  const auto names = split(flag.names);
  std::string text = join(names, ", ");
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
  static const Finder special = Finder::any_of({"\\", "-", "'", "`", "~", "^", "\n"});
  return (text.starts_with('.') ? "\\&" : "") +
         replace_all(text, special, {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ti", "\\(ha", " "});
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

struct Spelling {
  std::string_view name;
  const Flag& flag;
};

/// Every name that a shell should offer.
std::vector<Spelling> spellings(const Program& program) {
  std::vector<Spelling> all;
  for (const Group& group : program.groups) {
    for (const Flag& flag : group.flags) {
      if (flag.help.empty() || flag.names == digits_name) continue;
      for (const std::string_view name : split(flag.names)) all.push_back({name, flag});
    }
  }
  return all;
}

bool takes_file(const Flag& flag) {
  return flag.value == "FILE" || flag.value == "PATH";
}

/// `text` with a backslash before each of the `special` characters.
std::string backslashed(std::string_view text, std::string_view special) {
  std::string result;
  for (const char c : text) result.append(special.find(c) != std::string_view::npos ? "\\" : "") += c;
  return result;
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

std::string bash_completion(const Program& program) {
  std::string names;
  std::string cases;
  for (const auto& [name, flag] : spellings(program)) {
    names.append(names.empty() ? "" : " ").append(name);
    if (flag.value.empty()) continue;
    const std::string label =
        flag.value_is_required() ? cli::format("{0} | {0}=", name) : cli::format("{}=", name);
    cases += takes_file(flag) ? cli::format("    {}) return ;;\n", label)
                              : cli::format("    {}) compopt +o default 2>/dev/null; words='{}' ;;\n", label,
                                            flag.choices);
  }
  // Bash cuts `--flag=value` into three words.
  return cli::format(R"(_{0}() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} flag=${{COMP_WORDS[COMP_CWORD - 1]}} words
  if [[ $word == = ]]; then
    word='' flag+='='
  elif [[ $flag == = ]]; then
    flag=${{COMP_WORDS[COMP_CWORD - 2]}}=
  fi
  case $flag in
{1}    *) [[ $word == -* ]] || return 0; words='{2}' ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _{0} {0}
)",
                     program.name, cases, names);
}

std::string zsh_completion(const Program& program) {
  const Finder quote("'");
  std::string script = cli::format("#compdef {}\n\n_arguments -s -S \\\n", program.name);
  for (const auto& [name, flag] : spellings(program)) {
    const bool has_value = flag.value_is_required() || (flag.value_is_optional() && is_long(name));
    const std::string_view joint = !has_value                 ? ""
                                   : flag.value_is_optional() ? "=-"
                                   : is_long(name)            ? "="
                                                              : "+";
    std::string spec = cli::format("*{}{}[{}]", name, joint, backslashed(flag.help, "\\[]:"));
    if (has_value) {
      const std::string action = takes_file(flag)       ? "_files"
                                 : flag.choices.empty() ? " "
                                                        : cli::format("({})", flag.choices);
      spec +=
          cli::format("{}{}:{}", flag.value_is_optional() ? "::" : ":", backslashed(flag.value, ":"), action);
    }
    script += cli::format("  '{}' \\\n", replace_all(spec, quote, "'\\''"));
  }
  return script + "  '*:file:_files'\n";
}

std::string fish_completion(const Program& program) {
  std::string script;
  for (const auto& [name, flag] : spellings(program)) {
    script += cli::format("complete -c {} {} {}", program.name, is_long(name) ? "-l" : "-s",
                          name.substr(is_long(name) ? 2 : 1));
    if (flag.value_is_required()) script += takes_file(flag) ? " -r" : " -x";
    if (!flag.choices.empty()) script += cli::format(" -a '{}'", flag.choices);
    script += cli::format(" -d '{}'\n", backslashed(flag.help, "\\'"));
  }
  return script;
}

}  // namespace dowse::cli
