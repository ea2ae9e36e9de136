#include "tools/grep/backlog.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "cli/output.hpp"

namespace dowse::grep {
namespace {

/// Far above any ordinary line, and small enough for each thread to hold.
constexpr std::size_t memory_limit = std::size_t{4} << 20;

io::Descriptor open_temporary() {
  const char* folder = std::getenv("TMPDIR");
  std::string path = std::string(folder != nullptr && *folder != '\0' ? folder : "/tmp") + "/dowse-XXXXXX";
  io::Descriptor file(::mkostemp(path.data(), O_CLOEXEC));
  if (file) ::unlink(path.c_str());
  return file;
}

}  // namespace

void Backlog::keep(std::string_view text, std::uint64_t offset) {
  if (input_.positioned()) return;
  const std::uint64_t known = memory_begin_ + memory_.size() - offset;
  if (known < text.size()) memory_.append(text.substr(known));
  if (memory_.size() > memory_limit && can_spill_) spill();
}

void Backlog::drop_before(std::uint64_t offset) {
  if (offset < memory_begin_) return;
  file_ = io::Descriptor();
  const std::uint64_t dropped = offset - memory_begin_;
  const std::size_t kept = memory_.size() - std::min<std::uint64_t>(dropped, memory_.size());
  if (kept > dropped) return;  // Moving no more than is dropped keeps the cost linear.
  if (kept > 0) std::memmove(memory_.data(), memory_.data() + dropped, kept);
  memory_.resize(kept);
  memory_begin_ = offset;
}

std::string_view Backlog::read(std::uint64_t begin, std::uint64_t end) {
  if (!input_.positioned() && begin >= memory_begin_)
    return memory_.view().substr(begin - memory_begin_, end - begin);
  fetched_.clear();
  fetched_.resize(input_.positioned() ? end - begin : std::min(end, memory_begin_) - begin);
  if (input_.positioned()) {
    if (input_.read_at(begin, {fetched_.data(), fetched_.size()}) < fetched_.size()) {
      throw io::Error(input_.name(), "file shrank while it was read");
    }
    return fetched_.view();
  }
  for (std::size_t done = 0; done < fetched_.size();) {
    const auto position = static_cast<off_t>(begin - file_begin_ + done);
    const ssize_t got = ::pread(file_.get(), fetched_.data() + done, fetched_.size() - done, position);
    if (got == 0 || (got < 0 && errno != EINTR))
      throw io::Error(input_.name(), "cannot read a long line back");
    done += std::max<ssize_t>(got, 0);
  }
  if (end > memory_begin_) fetched_.append(memory_.view().substr(0, end - memory_begin_));
  return fetched_.view();
}

void Backlog::spill() {
  if (!file_) {
    file_ = open_temporary();
    file_begin_ = memory_begin_;
  }
  try {
    cli::Output output(file_.get(), {});
    output.write(memory_.view());
    output.flush();
    memory_begin_ += memory_.size();
    memory_.clear();
  } catch (const cli::WriteError&) {
    can_spill_ = false;
  }
}

}  // namespace dowse::grep
