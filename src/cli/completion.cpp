// The completions for bash, zsh and fish, from a flag table.
#include <vector>

#include "cli/format.hpp"
#include "cli/manual.hpp"

namespace dowse::cli {
namespace {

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

std::string zsh_quoted(std::string_view text) {
  std::string result = "'";
  for (const char c : text) result += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return result + '\'';
}

}  // namespace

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
    script += cli::format("  {} \\\n", zsh_quoted(spec));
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
