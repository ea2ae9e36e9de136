#include "list_rows.hpp"

#include <algorithm>
#include <filesystem>
#include <random>
#include <set>
#include <unordered_set>

#include "text/fold.hpp"

namespace dowse::bench {
namespace {

constexpr std::size_t text_size = 32 << 20;

class RowMaker {
 public:
  RowMaker(const Settings& settings, const std::function<void(const ListRow&)>& visit)
      : settings_(settings), visit_(visit) {}

  void from_file(const std::string& list, const std::string& kind, const std::string& file,
                 Case ignore_case) {
    ListRow row{list + ", " + kind, {}, {}, ignore_case};
    if (!start(row, file)) return;
    for (const std::string& pattern : settings_.lines(list)) add(row, pattern);
    visit_(row);
  }

  /// Pieces of the text, none of which is mostly one byte: nobody searches for padding.
  void cut_from_text(const std::string& name, const std::string& file, std::size_t count,
                     std::size_t shortest, std::size_t longest) {
    ListRow row{name + "." + std::to_string(count), {}, {}};
    if (!start(row, file)) return;
    while (row.patterns.size() < count) {
      const std::size_t size = shortest + dice_() % (longest - shortest + 1);
      const std::string piece = row.text.substr(dice_() % (row.text.size() - size), size);
      const auto repeats = [&](char byte) {
        return 2 * std::count(piece.begin(), piece.end(), byte) > std::ssize(piece);
      };
      if (std::none_of(piece.begin(), piece.end(), repeats)) add(row, piece);
    }
    visit_(row);
  }

  /// A web log, and a list of addresses on the same few hosts, of which one in ten is in the log.
  void urls(std::size_t count) {
    ListRow row{"URLs." + std::to_string(count), {}, {}};
    if (!start(row, "")) return;
    const Strings words = settings_.lines("words.10000");
    const auto word = [&](std::size_t among) { return words[dice_() % among]; };
    const auto url = [&] {
      std::string address = "https://www." + word(50) + ".com/" + word(20);
      for (std::size_t parts = 1 + dice_() % 3; parts > 0; --parts)
        address.append("/").append(word(words.size()));
      return address;
    };
    while (row.patterns.size() < count) add(row, url());
    while (row.text.size() < text_size) {
      row.text += std::to_string(dice_() % 4'000'000'000) + " GET " +
                  (dice_() % 100 == 0 ? row.patterns[dice_() % (count / 10)] : url()) + " 200 " +
                  std::to_string(dice_() % 100'000) + " \"" + word(100) + "/5.0 (" + word(100) + ")\"\n";
    }
    visit_(row);
  }

  /// Words of at least six Cyrillic letters from the text.
  void russian_words(std::size_t count) {
    ListRow row{"Russian words." + std::to_string(count) + ", any case", {}, {}, Case::unicode};
    if (!start(row, "russian.txt")) return;
    while (row.patterns.size() < count) {
      const std::size_t begin = row.text.find(' ', dice_() % (row.text.size() - 1000)) + 1;
      std::size_t end = begin;
      while (row.text[end] == '\xD0' || row.text[end] == '\xD1') end += 2;
      if (end - begin >= 12) add(row, row.text.substr(begin, end - begin));
    }
    visit_(row);
  }

  /// Each folder within `folder` that holds a patterns.txt, beside its text.txt.
  void from_folders(const std::string& set, const std::string& folder) {
    for (const std::filesystem::path& path :
         std::set<std::filesystem::path>(std::filesystem::directory_iterator(folder), {})) {
      ListRow row{set + ": " + path.filename().string(), {}, {}, Case::sensitive, set};
      if (!exists(path / "patterns.txt") || !start(row, "")) continue;
      row.text = read_file(path / "text.txt");
      const std::string patterns = read_file(path / "patterns.txt");
      for (const std::string_view pattern : lines_of(patterns)) {
        if (!pattern.empty()) add(row, std::string(pattern));
      }
      visit_(row);
    }
  }

 private:
  bool start(ListRow& row, const std::string& file) {
    if (!settings_.wants(row.name)) return false;
    if (!file.empty()) row.text = settings_.text(file, text_size);
    dice_.seed(settings_.seed + 1);
    seen_.clear();
    return true;
  }

  void add(ListRow& row, const std::string& pattern) {
    if (seen_.insert(detail::fold(pattern, row.ignore_case)).second) row.patterns.push_back(pattern);
  }

  const Settings& settings_;
  const std::function<void(const ListRow&)>& visit_;
  std::mt19937_64 dice_;
  std::unordered_set<std::string> seen_;
};

}  // namespace

std::size_t ListRow::pattern_bytes() const {
  std::size_t bytes = 0;
  for (const std::string& pattern : patterns) bytes += pattern.size();
  return bytes;
}

std::string_view ListRow::first_half() const {
  const std::size_t line_end = text.find('\n', text.size() / 2);
  return std::string_view(text).substr(0, line_end < text.size() / 4 * 3 ? line_end + 1 : text.size() / 2);
}

void for_real_rows(const Settings& settings, const std::function<void(const ListRow&)>& visit) {
  RowMaker rows(settings, visit);
  rows.from_folders("Debian", settings.corpus + "/real-lists");
  if (!settings.lists.empty()) rows.from_folders("Further", settings.lists);
}

void for_list_rows(const Settings& settings, const std::function<void(const ListRow&)>& visit) {
  RowMaker rows(settings, visit);
  for (const char* list : {"words.10", "words.100", "words.1000", "words.10000", "words.100000"}) {
    rows.from_file(list, "English", "english.txt", Case::sensitive);
  }
  for (const char* list : {"hashes.1000", "hashes.1000000"})
    rows.from_file(list, "source", "source.txt", Case::sensitive);
  for (const char* list : {"kmers.10", "kmers.1000", "kmers.100000"})
    rows.from_file(list, "DNA", "dna.txt", Case::sensitive);
  for (const std::size_t count : {100, 10000})
    rows.cut_from_text("mixed lengths", "english.txt", count, 3, 60);
  for (const std::size_t count : {100, 10000}) rows.cut_from_text("signatures", "binary.bin", count, 8, 32);
  for (const std::size_t count : {100, 10000}) rows.urls(count);
  for (const std::size_t count : {100, 10000}) rows.cut_from_text("peptides", "protein.txt", count, 7, 25);
  for (const char* list : {"words.100", "words.10000"})
    rows.from_file(list, "any case", "english.txt", Case::ascii);
  rows.russian_words(100);
}

}  // namespace dowse::bench
