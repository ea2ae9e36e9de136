// The page as one HTML document, which is the template with its data filled in. --html writes it to a file,
// and --serve serves it.
#pragma once

#include <cstdint>
#include <string_view>

#include "tools/explain/settings.hpp"

namespace dowse::explain {

/// The files of web/explain as one document, which is made at build time.
extern const std::string_view page_template;

/// The page opens on the algorithms that the settings name, one or two. Under --serve it asks the server for
/// its runs, and opens on a preset if the settings have no example. Otherwise it holds those algorithms'
/// runs, and the others' too if they are short.
std::string make_page(const Settings& settings);

/// Keeps --html from destroying a file by a slip, such as `--html *.txt` with the page's name forgotten.
/// Throws `os::FileError` if the page would replace the text that is read, or without --force, a file that
/// may be the user's own. Empty files, earlier pages, devices and pipes may be written.
void check_page_file(const Settings& settings, const cli::Operands& operands);

/// Listens on 127.0.0.1 until the process is ended. Port 0 stands for any free port. Prints the address once
/// it can be opened, and throws if the port cannot be bound.
void serve(std::uint16_t port, const std::string& page);

}  // namespace dowse::explain
