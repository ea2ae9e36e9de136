#include "tools/replace/spool.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "cli/output.hpp"
#include "io/error.hpp"

namespace dowse::replace {
namespace {

// A diff has about ten spools.
constexpr std::size_t memory_limit = std::size_t{1} << 20;

io::File nameless_file() {
  const char* variable = std::getenv("TMPDIR");
  const std::string folder = variable != nullptr && *variable != '\0' ? variable : "/tmp";
  std::string path = folder + "/dowse-replace-XXXXXX";
  io::Descriptor file(::mkostemp(path.data(), O_CLOEXEC));
  if (!file) throw cli::WriteError("a temporary file in " + folder, errno);
  ::unlink(path.c_str());
  return {std::move(file), "a temporary file in " + folder};
}

}  // namespace

void Spool::append(std::string_view bytes) {
  if (recent_.size() + bytes.size() <= memory_limit) {
    recent_.append(bytes);
  } else {
    spill(bytes);
  }
}

void Spool::spill(std::string_view bytes) {
  if (!file_) file_.emplace(nameless_file());
  cli::Output output(file_->fd(), file_->name());
  output.write(recent_);
  output.write(bytes);
  output.flush();
  recent_.clear();
}

void Spool::drain(const std::function<void(std::string_view)>& use) {
  if (file_) {
    std::string piece(memory_limit / 4, '\0');
    for (std::uint64_t at = 0; !piece.empty(); at += piece.size()) {
      piece.resize(file_->read_at(at, piece));
      use(piece);
    }
  }
  use(recent_);
  clear();
}

void Spool::clear() {
  file_.reset();
  recent_.clear();
}

}  // namespace dowse::replace
