// Reads a command line by a flag table, and the values that flags take.
#include <getopt.h>

#include <algorithm>
#include <charconv>
#include <string>

#include "cli/format.hpp"
#include "cli/program.hpp"

namespace dowse::cli {
namespace {

constexpr int first_long_code = 256;

/// A flag table in the form that `getopt_long` reads.
class GetoptTable {
 public:
  explicit GetoptTable(const Program& program) {
    for (const Group& group : program.groups) {
      for (const Flag& flag : group.flags) add(flag);
    }
    add_abbreviations_of(split(program.inherited_flags));
    for (const LongName& entry : names_) {
      const int value = flags_[entry.flag]->value_is_optional()   ? optional_argument
                        : flags_[entry.flag]->value_is_required() ? required_argument
                                                                  : no_argument;
      options_.push_back({entry.name.c_str(), value, nullptr, first_long_code + entry.flag});
    }
    options_.push_back({});
  }

  int next(int argc, char** argv) const {
    return getopt_long(argc, argv, letters_.c_str(), options_.data(), nullptr);
  }

  /// The flag for a code of `next`, or null.
  [[nodiscard]] const Flag* flag(int code) const {
    return code >= first_long_code ? flags_[code - first_long_code] : by_letter_[code & 0xff];
  }

  /// The long names that begin with `prefix`, as a list for a message.
  [[nodiscard]] std::string completions(std::string_view prefix) const {
    std::string list;
    for (const LongName& entry : names_) {
      if (!entry.is_abbreviation && entry.name.starts_with(prefix))
        list.append(list.empty() ? "--" : ", --") += entry.name;
    }
    return list;
  }

 private:
  struct LongName {
    std::string name;
    int flag;
    bool is_abbreviation = false;
  };

  void add(const Flag& flag) {
    for (const std::string_view name : split(flag.names)) {
      if (is_long(name)) {
        names_.push_back({std::string(name.substr(2)), static_cast<int>(flags_.size())});
        continue;
      }
      for (const char letter : name == digits_name ? "0123456789" : name.substr(1)) {
        by_letter_[static_cast<unsigned char>(letter)] = &flag;
        letters_.append(1, letter).append(flag.value_is_required() ? ":" : "");
      }
    }
    flags_.push_back(&flag);
  }

  /// In `getopt_long` an exact name beats an abbreviation. So each prefix of a flag of our own that fits just
  /// one of the `inherited` flags becomes a name of that flag.
  void add_abbreviations_of(const std::vector<std::string_view>& inherited) {
    std::vector<LongName> theirs;
    std::vector<LongName> ours;
    for (const LongName& entry : names_)
      (std::ranges::count(inherited, entry.name) > 0 ? theirs : ours).push_back(entry);
    for (const LongName& own : ours) {
      for (std::size_t length = 1; length < own.name.size(); ++length) {
        const std::string prefix = own.name.substr(0, length);
        const auto fits = [&](const LongName& entry) { return entry.name.starts_with(prefix); };
        const auto owner = std::ranges::find_if(theirs, fits);
        if (owner == theirs.end()) break;
        const auto is_rival = [&](const LongName& entry) { return fits(entry) && entry.flag != owner->flag; };
        if (std::ranges::none_of(theirs, is_rival)) names_.push_back({prefix, owner->flag, true});
      }
    }
  }

  std::string letters_ = ":";  // With the colon, getopt tells a missing value from an unknown flag.
  const Flag* by_letter_[256] = {};
  std::vector<const Flag*> flags_;
  std::vector<LongName> names_;
  std::vector<option> options_;
};

/// The name to call a flag by in a message: the letter that was typed, or else its first long name.
std::string name_of(const Flag& flag, int code) {
  if (code < first_long_code) return {'-', static_cast<char>(code)};
  const auto names = split(flag.names);
  return std::string(*std::find_if(names.begin(), names.end(), is_long));
}

std::string explain_failure(const GetoptTable& table, int code, std::string_view argument) {
  if (optopt == 0) {
    const std::string_view name = argument.substr(0, argument.find('='));
    const std::string candidates = table.completions(name.substr(2));
    return candidates.empty() ? cli::format("unrecognized option '{}'", name)
                              : cli::format("option '{}' is ambiguous: {}", name, candidates);
  }
  const Flag* flag = table.flag(optopt);
  if (flag == nullptr) return cli::format("invalid option '-{}'", static_cast<char>(optopt));
  return cli::format("option '{}' {}", name_of(*flag, optopt),
                     code == ':' ? "needs a value" : "takes no value");
}

}  // namespace

Operands parse(const Program& program, int argc, char** argv) {
  const GetoptTable table(program);
  optind = 0;
  std::string digits;
  for (int before = 1, code = 0; (code = table.next(argc, argv)) != -1; before = optind) {
    if (code == '?' || code == ':') throw UsageError(explain_failure(table, code, argv[optind - 1]));
    const Flag& flag = *table.flag(code);
    const bool is_digit = flag.names == digits_name;
    if (is_digit) digits += static_cast<char>(code);
    try {
      flag.apply(is_digit ? std::string_view(digits) : optarg != nullptr ? optarg : "");
    } catch (const UsageError& error) {
      throw UsageError(
          cli::format("{}: {}", is_digit ? std::string(digits_name) : name_of(flag, code), error.what()));
    }
    // `optind` also moves when operands are stepped over, and an operand never looks like an option.
    const bool argument_ended = optind != before && argv[optind - 1][0] == '-' && argv[optind - 1][1] != '\0';
    if (!is_digit || argument_ended) digits.clear();
  }
  return {argv + std::min(optind, argc), argv + argc};
}

std::uint64_t parse_number(std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) {
    throw UsageError(cli::format("'{}' is not a whole number", text));
  }
  if (error != std::errc() || number > most) throw UsageError(cli::format("{} is more than {}", text, most));
  if (number < least) throw UsageError(cli::format("{} is less than {}", text, least));
  return number;
}

void refuse_choice(std::string_view text, const std::vector<std::string_view>& names) {
  throw UsageError(cli::format("'{}' is not one of {}", text, join(names, ", ")));
}

}  // namespace dowse::cli
