#include "io/output/output_file.hpp"

#include <cerrno>

#include "io/compression/compressor.hpp"
#include "io/input.hpp"
#include "os/error.hpp"
#include "os/metadata.hpp"

namespace dowse::io {
namespace {

// Whether the path stands for a descriptor that the shell has opened, which a new file would not reach.
bool is_open_stream(const std::string& path, const os::FileStatus& status) {
  for (const int stream : {os::standard_output, os::standard_error}) {
    if (const auto open = os::status_of(stream); open && open->id == status.id) return true;
  }
  return path.starts_with("/dev/fd/") || path.starts_with("/proc/");
}

}  // namespace

std::optional<std::string> head_of_replaced_file(const std::string& path) {
  const auto status = path == "-" ? std::nullopt : os::status_of(path);
  if (!status || !status->regular() || status->size == 0 || is_open_stream(path, *status))
    return std::nullopt;
  try {
    const Input input(path);
    if (input.head().empty()) return std::nullopt;
    return std::string(input.head());
  } catch (const os::FileError&) {
    return std::string();  // unreadable, or damaged from its first bytes
  }
}

OutputFile::OutputFile(const std::string& path, Compression compression)
    : path_(path), compression_(compression) {
  if (compression != Compression::none)
    compress_member(compression, {}, member_);  // fails without its library
  if (path == "-") {
    direct_ = &standard_output();
  } else if (const auto status = os::status_of(path)) {
    !status->regular() || is_open_stream(path, *status) ? open_directly() : open_existing(*status);
  } else {
    replacement_.emplace(os::locate(path), path, nullptr);
  }
}

void OutputFile::open_existing(const os::FileStatus& status) {
  os::FileLocation location = os::locate(path_);
  if (const int error = os::check_writable(location)) throw os::FileError(path_, error);
  os::Descriptor descriptor = os::open_file(location.folder->get(), location.name.c_str(), false, true);
  if (!descriptor || status.links > 1) return;
  original_.emplace(std::move(descriptor), path_);
  if (os::why_not_replaceable(*original_, location).empty())
    replacement_.emplace(std::move(location), path_, &*original_);
}

void OutputFile::open_directly() {
  descriptor_ = os::open_to_overwrite(path_.c_str());
  if (!descriptor_) throw os::FileError(path_, errno);
  direct_ = &descriptor_output_.emplace(descriptor_.get(), path_);
}

void OutputFile::deliver(std::string_view bytes) {
  if (compression_ == Compression::none) return store(bytes);
  plain_.append(bytes);
  if (plain_.size() >= member_size) end_member();
}

void OutputFile::end_member() {
  compress_member(compression_, plain_.view(), member_);
  plain_.clear();
  has_member_ = true;
  store(member_.view());
}

void OutputFile::write_member(std::string_view member) {
  flush();
  if (plain_.size() > 0) end_member();
  has_member_ = true;
  store(member);
}

void OutputFile::store(std::string_view bytes) {
  if (replacement_) return replacement_->write(bytes);
  if (direct_ == nullptr) return held_.append(bytes);
  direct_->write(bytes);
  direct_->flush();
}

void OutputFile::finish_writing() {
  flush();
  if (compression_ != Compression::none && (plain_.size() > 0 || !has_member_)) end_member();
  if (replacement_) replacement_->flush();
}

void OutputFile::commit() {
  finish_writing();
  if (replacement_) return replacement_->commit();
  if (direct_ == nullptr) {
    const os::DeferredSignals deferred;
    open_directly();
    held_.drain([this](std::string_view bytes) { store(bytes); });
  }
  if (const int error = descriptor_.close()) throw WriteError(path_, error);
}

}  // namespace dowse::io
