// Serves the page to browsers on this machine.
#pragma once

#include <cstdint>
#include <string>

namespace dowse::explain {

/// Listens on 127.0.0.1 until the process is ended. Port 0 stands for any free port. Prints the address once
/// it can be opened, and throws if the port cannot be bound.
void serve(std::uint16_t port, const std::string& page);

}  // namespace dowse::explain
