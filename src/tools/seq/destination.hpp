// Where rows go: standard output or a file. As in seqkit, a file whose name ends in .gz, .xz, .zst or .bz2 is
// compressed. The usual program for that format does it, alongside the search.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

#include "cli/output.hpp"
#include "io/file.hpp"

namespace dowse::seq {

class Destination {
 public:
  /// Creates or empties the file `path`; "-" is standard output.
  explicit Destination(const std::string& path);
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  ~Destination();

  [[nodiscard]] cli::Output& output() { return path_ == "-" ? cli::standard_output() : *file_; }

  /// Completes the file, and throws if that fails.
  void close();

 private:
  void start_compressor();
  bool compressor_succeeds();

  std::string path_;
  const char* compressor_ = nullptr;
  pid_t process_ = 0;
  io::Descriptor pipe_;
  std::optional<cli::Output> file_;
};

}  // namespace dowse::seq
