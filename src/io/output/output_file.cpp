#include "io/output/output_file.hpp"

#include "io/input.hpp"

namespace dowse::io {
namespace {

// Whether the path stands for a descriptor that the shell has opened. Its reader would not see a new file
// that took the same name.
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
    return std::string();  // The file is unreadable, or is damaged within its first bytes.
  }
}

OutputFile::OutputFile(const std::string& path, Compression compression)
    : path_(path), compression_(compression) {
  if (path == "-") {
    direct_ = &standard_output();
  } else if (const auto status = os::status_of(path)) {
    !status->regular() || is_open_stream(path, *status) ? open_directly() : open_existing(*status);
  } else {
    replacement_.emplace(os::locate(path), path, nullptr);
  }
}

// If the file cannot be replaced, this leaves `replacement_` empty, and the bytes go to `held_`.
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
  store(member_.view());
}

void OutputFile::store(std::string_view bytes) {
  is_empty_ = false;
  if (replacement_) return replacement_->write(bytes);
  if (direct_ == nullptr) return held_.append(bytes);
  escape_ != nullptr ? direct_->write(escape_(bytes)) : direct_->write(bytes);
  direct_->flush();
}

void OutputFile::finish_writing() {
  flush();
  // A compressed file needs a member even if it has no text.
  if (compression_ != Compression::none && (plain_.size() > 0 || is_empty_)) end_member();
  if (replacement_) replacement_->flush();
}

void OutputFile::commit() {
  finish_writing();
  if (replacement_) {
    replacement_->finish();
    replacement_->publish();
  } else if (direct_ == nullptr) {
    const os::DeferredSignals deferred;
    open_directly();
    held_.drain([this](std::string_view bytes) { store(bytes); });
  }
  if (const int error = descriptor_.close()) throw WriteError(path_, error);
}

void OutputPart::prepare_for(const OutputFile& file) {
  // A small part would compress badly alone, and a huge one would take too much memory. The file compresses
  // such parts itself.
  constexpr std::size_t min_size = std::size_t{32} << 10;
  if (file.compression_ != Compression::none && bytes.size() >= min_size && bytes.size() <= 4 * member_size)
    compress_member(file.compression_, bytes.view(), member_);
}

void OutputPart::write_to(OutputFile& file) {
  if (member_.size() > 0) {
    file.flush();
    if (file.plain_.size() > 0) file.end_member();
    file.store(member_.view());
  } else {
    for (std::size_t at = 0; at < bytes.size(); at += member_size)
      file.write(bytes.view().substr(at, member_size));
  }
  if (bytes.capacity() > 8 * member_size) bytes = {};
  clear();
}

}  // namespace dowse::io
