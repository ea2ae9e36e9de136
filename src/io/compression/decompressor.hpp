#pragma once

#include <memory>
#include <string>

#include "io/compression/decoder.hpp"
#include "io/source.hpp"

namespace dowse::io {

/// The content of all members of a compressed file, each in whatever format it has. Zero bytes may follow a
/// member, as they do on tape; anything else that is not a whole, sound member is an error, thrown once the
/// bytes before it have been returned. So is a BGZF file that lacks the empty block which marks its end.
class Decompressor final : public Source {
 public:
  /// `name` is the file's, for messages.
  Decompressor(Lookahead& compressed, Compression compression, std::string name);
  std::size_t read(std::span<char> into) override;

 private:
  void use_format(Compression compression);
  bool begin_member(bool may_wait);
  bool await_header(bool may_wait);
  [[noreturn]] void fail() const;

  Lookahead& compressed_;
  Compression compression_;
  std::string name_;
  std::unique_ptr<Decoder> decoder_;
  Decoder::Status status_ = Decoder::Status::member_ended;
  // Of the latest member:
  bool is_bgzf_ = false;
  bool has_content_ = false;
};

}  // namespace dowse::io
