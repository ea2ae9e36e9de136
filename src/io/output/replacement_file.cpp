#include "io/output/replacement_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "os/error.hpp"
#include "os/metadata.hpp"

namespace dowse::io {
namespace {

// The smallest hole that common file systems can have.
constexpr std::size_t hole_unit = 4096;

bool is_zeros(std::string_view bytes) {
  return bytes.front() == '\0' && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0;
}

}  // namespace

ReplacementFile::ReplacementFile(os::FileLocation target, const std::string& name, const os::File* original)
    : name_(name),
      original_(original),
      file_(std::move(target), name, original != nullptr),
      sparse_(original != nullptr && original->has_hole()) {
  if (original != nullptr) os::copy_flags(*original, file_.fd());
}

void ReplacementFile::deliver(std::string_view bytes) {
  if (!sparse_) return write_at_end(bytes);
  // Takes runs of the file's blocks that are all zeros, or all not.
  while (!bytes.empty()) {
    std::size_t run = std::min<std::size_t>(bytes.size(), hole_unit - size_ % hole_unit);
    const bool zeros = is_zeros(bytes.substr(0, run));
    while (run < bytes.size() && is_zeros(bytes.substr(run, hole_unit)) == zeros)
      run = std::min(bytes.size(), run + hole_unit);
    zeros ? skip(run) : write_at_end(bytes.substr(0, run));
    bytes.remove_prefix(run);
  }
}

void ReplacementFile::add_hole(std::uint64_t size) {
  flush();
  skip(size);
}

void ReplacementFile::skip(std::uint64_t size) {
  if (!os::seek(file_.fd(), size_ += size)) throw os::FileError(name_, errno);
}

void ReplacementFile::write_at_end(std::string_view bytes) {
  if (const int error = os::write_all(file_.fd(), bytes)) throw os::FileError(name_, error);
  size_ += bytes.size();
}

void ReplacementFile::finish() {
  flush();
  release_buffer();
  if (sparse_) file_.resize(size_);
  if (original_ != nullptr) os::copy_metadata(*original_, file_.fd());
  file_.sync();
}

void ReplacementFile::commit() {
  finish();
  file_.publish();
}

bool ReplacementFile::is_original_at(const char* name, bool moved) const {
  const os::FileStatus& then = original_->status();
  const auto now = os::status_in(file_.target().folder->get(), name, false);
  // To the system, a rename is a change too.
  return now && now->id == then.id && now->size == then.size && now->modified == then.modified &&
         (moved || now->changed == then.changed);
}

bool ReplacementFile::is_original_unchanged() const {
  return is_original_at(file_.target().name.c_str(), false);
}

bool ReplacementFile::publish_if_unchanged() {
  return file_.publish_if([this](const char* name, bool moved) { return is_original_at(name, moved); });
}

}  // namespace dowse::io
