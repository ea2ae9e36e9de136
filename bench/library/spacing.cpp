// The table for `Options::ignore_spacing`: beside the plain search, and beside collapsing the text first.
#include <random>

#include <dowse/dowse.hpp>

#include "tables.hpp"

namespace dowse::bench {
namespace {

// What a caller would do without the option, and only for ASCII: the table's texts have no other spacing.
std::string collapsed(std::string_view text) {
  std::string result(text.size(), ' ');
  std::size_t size = 0;
  bool in_run = false;
  for (const char byte : text) {
    const bool is_white = byte == ' ' || (byte >= '\t' && byte <= '\r');
    result[size] = is_white ? ' ' : byte;
    size += is_white && in_run ? 0 : 1;
    in_run = is_white;
  }
  result.resize(size);
  return result;
}

// Each phrase has `words` words of the collapsed `text`, and at least six bytes for each.
Strings sample_phrases(std::string_view text, std::size_t count, std::size_t words,
                       const Settings& settings) {
  std::mt19937_64 dice(settings.seed);
  Strings phrases;
  while (phrases.size() < count) {
    const std::size_t begin = text.find(' ', dice() % text.size()) + 1;
    std::size_t end = begin;
    for (std::size_t word = 0; word < words && end != npos; ++word) end = text.find(' ', end + 1);
    if (begin > 0 && end != npos && end - begin >= 6 * words)
      phrases.emplace_back(text.substr(begin, end - begin));
  }
  return phrases;
}

void measure_spacing(const std::string& name, const std::string& text, const Settings& settings,
                     std::vector<double>& ratios) {
  const std::string clean = collapsed(text);
  for (const auto& [count, words] :
       {std::pair{1, 3}, {10, 3}, {1000, 1}, {1000, 3}, {1000, 50}, {100'000, 3}}) {
    const Strings phrases = sample_phrases(clean, count, words, settings);
    const std::string row = name + ", " + std::to_string(count) + " of " + std::to_string(words);
    if (!settings.wants(row)) continue;
    const Finder finder = Finder::any_of(phrases, {.ignore_spacing = true});
    const Finder plain = Finder::any_of(phrases);
    std::size_t counts[3] = {};
    const std::vector<double> times =
        seconds({[&] { counts[0] = finder.count(text); }, [&] { counts[1] = plain.count(text); },
                 [&] { counts[2] = plain.count(collapsed(text)); }});
    check_equal(counts[0] == counts[2], row, "collapsing first");
    const auto speed = [&](double time) { return figure(static_cast<double>(text.size()) / time / 1e6); };
    print_row({row, speed(times[0]), speed(times[1]), speed(times[2]), figure(times[0] / times[1])});
    if (count > 1) ratios.push_back(times[1] / times[0]);
  }
}

}  // namespace

void spacing(const Settings& settings) {
  print_head("Counting phrases under ignore_spacing, MB/s",
             {"", "dowse", "plain search", "collapsing, then search", "time over the plain search's"});
  std::vector<double> ratios;
  for (const auto& [name, file] :
       {std::pair{"dictionary", "english.txt"}, {"fortunes", "real-lists/stop-words/text.txt"}}) {
    std::string text = read_file(settings.corpus + '/' + file);
    std::erase_if(text, [](char byte) { return (byte & 0x80) != 0; });
    measure_spacing(name, text, settings, ratios);
  }
  print_ratios(ratios, "the lists' speed over the plain search's");
}

}  // namespace dowse::bench
