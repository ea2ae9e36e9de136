// Writes the tables behind text/normal_forms.hpp.
#include <array>
#include <bit>
#include <map>
#include <set>

#include "simd/fold.hpp"
#include "text/generate/tables.hpp"
#include "text/normal_forms.hpp"

namespace dowse::generate {
namespace {

using detail::NormalForm;
using Codes = std::vector<std::int32_t>;

bool is_hangul_syllable(std::int32_t code) {
  return code >= 0xAC00 && code <= 0xD7A3;
}

Codes decomposed(std::int32_t code, bool compatible) {
  if (is_hangul_syllable(code)) return {code};
  Codes parts(32);
  int boundary_class = 0;
  const auto options =
      static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | (compatible ? UTF8PROC_COMPAT : 0));
  parts.resize(utf8proc_decompose_char(code, parts.data(), 32, options, &boundary_class));
  return parts;
}

Codes composed(Codes parts) {
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE);
  parts.resize(utf8proc_normalize_utf32(parts.data(), static_cast<utf8proc_ssize_t>(parts.size()), options));
  return parts;
}

// Every pair that composes, Hangul aside. utf8proc has no list of them, so all that could are tried.
std::map<std::pair<std::int32_t, std::int32_t>, std::int32_t> find_compositions() {
  std::set<std::int32_t> parts;
  std::set<std::int32_t> seconds;
  for (std::int32_t code = 0; code < code_points; ++code) {
    const Codes codes = decomposed(code, false);
    if (codes.size() < 2) continue;
    parts.insert({code, codes[0]});
    seconds.insert(codes.begin() + 1, codes.end());
  }
  std::map<std::pair<std::int32_t, std::int32_t>, std::int32_t> compositions;
  for (const std::int32_t first : parts) {
    for (const std::int32_t second : seconds) {
      if (const Codes one = composed({first, second}); one.size() == 1)
        compositions[{first, second}] = one[0];
    }
  }
  return compositions;
}

class FormMaker {
 public:
  explicit FormMaker(std::set<std::int32_t> seconds) : seconds_(std::move(seconds)) {}

  /// The fields of a `NormalForm`.
  std::array<std::size_t, 6> form_of(std::int32_t code) {
    const Codes canonical = decomposed(code, false);
    const Codes compatible = decomposed(code, true);
    const auto size = [code](const Codes& parts) { return parts == Codes{code} ? 0 : parts.size(); };
    const auto place = [&](const Codes& parts) { return size(parts) == 0 ? 0 : store(parts); };
    return {flags_of(code, canonical, compatible),
            static_cast<std::size_t>(utf8proc_get_property(code)->combining_class),
            size(canonical),
            size(compatible),
            place(canonical),
            place(compatible)};
  }

  [[nodiscard]] const Codes& decompositions() const { return decompositions_; }

 private:
  [[nodiscard]] std::size_t flags_of(std::int32_t code, const Codes& canonical,
                                     const Codes& compatible) const {
    const auto any = [&](auto test) { return std::any_of(compatible.begin(), compatible.end(), test); };
    Codes folded = canonical;
    for (std::int32_t& part : folded) part = simple_fold(part);
    const std::int32_t by_kernel = simd::folded_by_kernel(code) ? simple_fold(code) : code;
    std::size_t flags = 0;
    const auto set = [&](NormalForm::Flag flag, bool holds) { flags |= holds ? flag : 0; };
    set(NormalForm::changes_canonical, composed(canonical) != Codes{code} || combines_back(canonical[0]));
    set(NormalForm::changes_compatible, composed(compatible) != Codes{code} || combines_back(compatible[0]));
    set(NormalForm::changes_without_accents,
        any([](char32_t part) { return detail::is_accent(part) || detail::without_stroke(part) != part; }));
    set(NormalForm::changes_with_ascii_case,
        any([](std::int32_t part) { return part >= 'A' && part <= 'Z'; }));
    set(NormalForm::changes_with_unicode_case, composed(folded) != Codes{by_kernel});
    set(NormalForm::mark, is_mark(canonical[0]));
    set(NormalForm::mark_if_compatible, is_mark(compatible[0]));
    set(NormalForm::combines_back, combines_back(canonical[0]) || combines_back(compatible[0]));
    return code < 0x80 ? 0 : flags;
  }

  // A few vowel signs compose although Unicode calls them letters.
  [[nodiscard]] bool is_mark(std::int32_t code) const {
    return is_combining_mark(code) || seconds_.contains(code);
  }

  [[nodiscard]] bool combines_back(std::int32_t code) const {
    return seconds_.contains(code) || detail::compose_hangul(0x1100, code) != 0 ||
           detail::compose_hangul(0xAC00, code) != 0;
  }

  std::size_t store(const Codes& parts) {
    const auto [entry, added] = places_.emplace(parts, decompositions_.size());
    if (added) decompositions_.insert(decompositions_.end(), parts.begin(), parts.end());
    return entry->second;
  }

  std::set<std::int32_t> seconds_;
  std::map<Codes, std::size_t> places_;
  Codes decompositions_;
};

}  // namespace

void write_normal_form_tables(std::ostream& out) {
  namespace tables = detail::normal_form_tables;
  static_assert(tables::page_size == page_size);
  std::vector<std::uint64_t> compositions;
  std::set<std::int32_t> seconds;
  for (const auto& [pair, result] : find_compositions()) {
    compositions.push_back(std::uint64_t(pair.first) << 42 | std::uint64_t(pair.second) << 21 | result);
    seconds.insert(pair.second);
  }

  FormMaker maker(std::move(seconds));
  std::map<std::array<std::size_t, 6>, std::size_t> numbers;
  std::vector<std::string> forms;
  std::array<simd::LeadSet, 8> leads{};
  const auto add_leads = [&](std::size_t flags, std::int32_t code) {
    for (; flags != 0; flags &= flags - 1) add_lead(leads[std::countr_zero(flags)], code);
  };
  Paged<std::vector<std::size_t>> paged{{std::vector<std::size_t>(page_size)}, {}};
  for (std::int32_t first = 0; first < static_cast<std::int32_t>(tables::end); first += page_size) {
    std::vector<std::size_t> page;
    for (std::int32_t code = first; code < first + page_size; ++code) {
      const auto [entry, added] = numbers.emplace(maker.form_of(code), forms.size());
      page.push_back(entry->second);
      add_leads(entry->first[0], code);
      if (!added) continue;
      std::string& form = forms.emplace_back();
      for (const std::size_t field : entry->first) form += (form.empty() ? '{' : ',') + std::to_string(field);
      form += '}';
    }
    paged.append(page);
  }
  std::vector<std::size_t> indices;
  for (const auto& page : paged.pages) indices.insert(indices.end(), page.begin(), page.end());
  for (std::size_t& number : paged.numbers) number *= page_size;

  write(out, "constinit const std::uint16_t pages[]", paged.numbers);
  write(out, "constinit const std::uint16_t indices[]", indices);
  write(out, "constinit const NormalForm forms[]", forms);
  out << "\nconstinit const simd::LeadSet leads[] = {\n";
  for (const simd::LeadSet& set : leads) {
    for (std::size_t i = 0; i < set.by_lead.size(); ++i)
      out << (i == 0 ? "  {{" : i % 16 == 0 ? ",\n    " : ", ") << +set.by_lead[i];
    out << "}},\n";
  }
  out << "};\n";
  write(out, "constinit const char32_t decompositions[]", maker.decompositions());
  write(out, "constexpr std::uint64_t compositions[]", compositions, "U");
}

}  // namespace dowse::generate
