// On any bytes, the parser must agree with a plain reading line by line, and give the same records and the
// same message however the bytes are cut. The tests and the fuzzer share this check.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "os/error.hpp"
#include "tools/seq/input/parser.hpp"

namespace dowse::seq {

struct Reading {
  std::vector<std::pair<std::string, std::string>> records;  // names and letters
  std::string error;

  bool operator==(const Reading&) const = default;
};

inline Reading read_in_chunks(std::string_view bytes, std::size_t chunk_size) {
  Reading reading;
  Parser parser("file", Parser::Naming::first_word);
  Buffer letters;
  try {
    for (bool ended = false; !ended;) {
      // A copy of just this size, so that a sanitizer sees any read past it.
      const std::vector<char> chunk(bytes.begin(), bytes.begin() + std::min(chunk_size, bytes.size()));
      bytes.remove_prefix(chunk.size());
      ended = chunk.empty();
      parser.feed({chunk.data(), chunk.size()});
      for (auto event = parser.next(letters); event != Parser::Event::need_input;
           event = parser.next(letters)) {
        if (event == Parser::Event::end) reading.records.emplace_back(parser.name(), letters.view());
        letters.clear();
      }
    }
  } catch (const os::FileError& error) {
    reading.error = error.what();
  }
  return reading;
}

// The lines that are not blank, without their leading blanks.
inline std::vector<std::string> lines_of(std::string_view bytes) {
  std::vector<std::string> lines(1);
  for (const char c : bytes) {
    if (c == '\n' || c == '\r') {
      lines.emplace_back();
    } else if (!lines.back().empty() || (c != ' ' && c != '\t')) {
      lines.back() += c;
    }
  }
  std::erase(lines, "");
  return lines;
}

inline std::string without_blanks(std::string line) {
  std::erase_if(line, [](char c) { return c == ' ' || c == '\t'; });
  return line;
}

// False if the bytes are neither FASTA nor FASTQ.
inline bool read_by_lines(std::string_view bytes, Reading& reading) {
  const std::vector<std::string> lines = lines_of(bytes);
  auto line =
      std::find_if(lines.begin(), lines.end(), [](const std::string& text) { return text[0] != ';'; });
  const bool fastq = line != lines.end() && line->front() == '@';
  while (line != lines.end()) {
    if (line->front() != (fastq ? '@' : '>')) return false;
    const std::string header = line->substr(std::min(line->size(), line->find_first_not_of(" \t", 1)));
    std::string letters;
    for (++line; line != lines.end() && line->front() != (fastq ? '+' : '>'); ++line) {
      if (fastq || line->front() != ';') letters += without_blanks(*line);
    }
    if (letters.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz*-.?") !=
        letters.npos) {
      return false;
    }
    reading.records.emplace_back(header.substr(0, header.find_first_of(" \t")), letters);
    if (!fastq) continue;
    if (line == lines.end()) return false;
    std::size_t qualities = 0;
    for (++line; line != lines.end() && qualities < letters.size(); ++line) {
      qualities += without_blanks(*line).size();
    }
    if (qualities != letters.size()) return false;
  }
  return true;
}

inline bool parser_is_right(std::string_view bytes, std::size_t chunk_size) {
  const Reading whole = read_in_chunks(bytes, bytes.size());
  Reading plain;
  const bool valid = read_by_lines(bytes, plain);
  return whole == read_in_chunks(bytes, chunk_size) &&
         (valid ? whole == plain : whole.error.starts_with("file: line "));
}

}  // namespace dowse::seq
