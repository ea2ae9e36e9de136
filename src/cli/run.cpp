// What every program does around its work: the common flags, errors and the exit status.
#include <new>
#include <string>

#include <dowse/version.hpp>

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "cli/program.hpp"
#include "io/output/output.hpp"
#include "os/file.hpp"
#include "os/signals.hpp"

namespace dowse::cli {
namespace {

using Document = std::string (*)(const Program&);

std::string version_text(const Program& program) {
  return cli::format("{} {} ({})\n", program.name, version(), instruction_set());
}

Document parse_document(std::string_view name) {
  return parse_choice<Document>(name,
                                {{"man", [](const Program& program) { return man_page(program, version()); }},
                                 {"bash", bash_completion},
                                 {"zsh", zsh_completion},
                                 {"fish", fish_completion}});
}

/// `names` without its leading letter if the program has another use for that.
std::string_view unclaimed(std::string_view names, const Program& program) {
  for (const Group& group : program.groups) {
    for (const Flag& flag : group.flags) {
      if (flag.names.starts_with(names.substr(0, 2))) return names.substr(3);
    }
  }
  return names;
}

Group common_flags(const Program& program, Document& wanted) {
  return {"About the program",
          {{unclaimed("-h --help", program), "", "print this help", set(wanted, help_text)},
           {unclaimed("-V --version", program), "", "print the version and the instruction set in use",
            set(wanted, version_text)},
           {"--generate", "WHAT", "print the man page (man) or a shell's completions (bash, zsh, fish)",
            [&wanted](std::string_view name) { wanted = parse_document(name); }, "man bash zsh fish"}}};
}

/// Returns the status of `step`, or reports what it throws.
int guarded(const Program& program, const std::function<int()>& step) {
  try {
    return step();
  } catch (const UsageError& error) {
    report(error.what());
    print_to_stderr(
        cli::format("{}Try '{} --help' for more information.\n", usage_text(program), program.name));
  } catch (const io::WriteError& error) {
    if (!error.closed_pipe()) report(error.what());
  } catch (const std::bad_alloc&) {
    report("out of memory");
  } catch (const std::exception& error) {
    report(error.what());
  }
  return exit_error;
}

}  // namespace

int run(Program program, int argc, char** argv, const std::function<int(const Operands&)>& work) {
  os::occupy_closed_streams();
  os::ignore_file_size_signal();
  program_name = program.name;
  Document wanted = nullptr;
  program.groups.push_back(common_flags(program, wanted));
  const int status = guarded(program, [&] {
    const Operands operands = parse(program, argc, argv);
    if (wanted == nullptr) return work(operands);
    io::standard_output().write(wanted(program));
    return 0;
  });
  return guarded(program, [status] {
    io::standard_output().flush();
    return status;
  });
}

}  // namespace dowse::cli
