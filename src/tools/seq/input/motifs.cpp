#include "tools/seq/input/motifs.hpp"

#include <algorithm>

#include "cli/flag_names.hpp"
#include "cli/format.hpp"
#include "containers/string_set.hpp"
#include "io/list_file.hpp"
#include "tools/seq/input/letter_kernels.hpp"
#include "tools/seq/input/motif_table.hpp"
#include "tools/seq/input/parser.hpp"

namespace dowse::seq {
namespace {

// A table may begin with an empty cell and a semicolon, as an old FASTA file's comment does.
bool holds_records(std::string_view text) {
  return text.find_first_of(">@") == 0 ||
         (text.starts_with(';') && text.find("\n>") != std::string_view::npos);
}

// Why no search can be made for `letters`; empty if one can.
std::string fault_of(std::string_view letters, const Settings& settings) {
  const Rules& rules = settings.rules;
  if (letters.empty()) return "is empty";
  if (letters.size() > Motifs::max_length && rules.kmer_length == 0) {
    return cli::format("is longer than {} letters; --kmers searches for parts of it", Motifs::max_length);
  }
  for (const char c : letters) {
    if (!simd::is_letter(c) && c != '-' && c != '*') {
      return cli::format("has {}, which is no code for a base or a residue", describe_byte(c));
    }
  }
  if (!settings.literal_gaps && letters.find('-') != std::string_view::npos)
    return "has '-'; remove it, with any dye's name, or give --literal-gaps to search for an alignment's "
           "gaps";
  if (letters.size() < rules.kmer_length) {
    return cli::format("has fewer than {} letters; leave it out, or give --kmers a smaller number",
                       rules.kmer_length);
  }
  if (letters.size() < rules.mismatches) {
    return cli::format("is shorter than the {} mismatches allowed", rules.mismatches);
  }
  return {};
}

}  // namespace

class Motifs::Loader {
 public:
  Loader(Motifs& motifs, const Settings& settings) : motifs_(motifs), settings_(settings) {}

  void load() {
    for (const std::string_view list : settings_.motifs) {
      const std::vector<std::string_view> motifs = cli::split(list, ",");
      if (motifs.empty()) add({}, {}, 0);
      for (const std::string_view motif : motifs) add({trimmed(motif), trimmed(motif)}, {}, 0);
    }
    for (const std::string& path : settings_.motif_files) {
      const io::ListFile list(path, settings_.input);
      const std::string_view text = trimmed(list.text());
      const std::size_t before = given_;
      if (holds_records(text)) {
        load_records(list);
      } else {
        read_motif_table(list, settings_,
                         [&](Motif motif, std::size_t line) { add(motif, list.name(), line); });
      }
      if (given_ == before) throw os::FileError(list.name(), "holds no motif");
    }
    motifs_.entries_ = entries_.take();
  }

 private:
  void load_records(const io::ListFile& list) {
    Parser parser(list.name(), Parser::Naming::whole_header);
    Buffer letters;
    for (const std::string_view bytes : {list.text(), std::string_view()}) {
      parser.feed(bytes);
      for (auto event = parser.next(letters); event != Parser::Event::need_input;
           event = parser.next(letters)) {
        if (event == Parser::Event::end) add({trimmed(parser.name()), letters.view()}, list.name(), 0);
        letters.clear();
      }
    }
  }

  // `file` and `line` are for messages, and may be empty and 0.
  void add(Motif motif, std::string_view file, std::size_t line) {
    if (const std::string fault = fault_of(motif.letters, settings_); !fault.empty()) {
      throw os::FileError(file,
                          cli::format("{}the motif {} {}", line == 0 ? "" : cli::format("line {}: ", line),
                                      in_quotes(motif.name), fault));
    }
    ++given_;
    entry_ = motif.name.empty() ? motif.letters : motif.name;
    std::replace_if(
        entry_.begin(), entry_.end(), [](char c) { return c == '\t' || simd::is_line_end(c); }, ' ');
    entry_.append(1, '\t').append(motif.letters);
    if (entries_.add(entry_) < motifs_.lengths_.size()) return;
    motifs_.lengths_.push_back(static_cast<std::uint32_t>(motif.letters.size()));
    motifs_.longest_ = std::max(motifs_.longest_, motif.letters.size());
  }

  Motifs& motifs_;
  const Settings& settings_;
  StringSet entries_;
  std::string entry_;
  std::size_t given_ = 0;
};

Motifs::Motifs(const Settings& settings) {
  Loader(*this, settings).load();
  if (settings.rules.kmer_length != 0) {
    longest_ = settings.rules.kmer_length;
  } else if (!settings.counts) {
    return;
  }
  StringSet names;
  for (std::size_t index = 0; index < size(); ++index)
    name_numbers_.push_back(names.add((*this)[index].name));
  names_ = names.take();
}

}  // namespace dowse::seq
