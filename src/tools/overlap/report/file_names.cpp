#include "tools/overlap/report/file_names.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "os/status.hpp"
#include "tools/overlap/read/class_folders.hpp"

namespace dowse::overlap {
namespace {

// An absolute path, of which the part after the slash at `cut` is shown.
struct Tail {
  std::string path;
  std::size_t cut;

  [[nodiscard]] std::string text() const { return path.substr(std::min(cut + 1, path.size())); }
};

// Adds folders to the tails that are alike, as those of "ann/src" and "bob/src" are, until all differ.
void tell_apart(std::vector<Tail>& tails) {
  for (bool grown = true; std::exchange(grown, false);) {
    std::map<std::string, std::set<std::string_view>> paths;
    for (const Tail& tail : tails) paths[tail.text()].insert(tail.path);
    for (Tail& tail : tails) {
      if (tail.cut == 0 || paths[tail.text()].size() == 1) continue;
      tail.cut = tail.path.rfind('/', tail.cut - 1);
      grown = true;
    }
  }
}

}  // namespace

FileNames::FileNames(const Settings& settings, const Collection& collection) {
  add_operands(settings.templates, Role::template_text);
  add_operands(settings.sources, Role::source);
  add_operands(settings.works, Role::work);
  add_archive_folders(collection);
}

void FileNames::add_operands(const std::vector<std::string>& operands, Role role) {
  const std::vector<std::string> classes = class_folders(operands);
  std::vector<Tail> tails;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const bool is_folder = os::status_of(operands[i]).value_or(os::FileStatus{}).type == os::FileType::folder;
    const std::string path = absolute_path(operands[i]);
    std::size_t cut = path.empty() ? 0 : path.rfind('/');
    if (role == Role::work && is_folder && operands.size() == 1) cut = path.size();
    if (role == Role::work && !is_folder && !classes[i].empty()) cut = classes[i].size() - 1;
    tails.push_back({path, cut});
  }
  tell_apart(tails);
  for (std::size_t i = 0; i < operands.size(); ++i)
    shown_.try_emplace(operands[i].substr(0, operands[i].find_last_not_of('/') + 1), tails[i].text());
}

// An archive may have been made from an absolute path. Of the folders that hold all its files, the last is
// the class's, and the others are left out.
void FileNames::add_archive_folders(const Collection& collection) {
  std::map<std::string_view, std::string_view> common_by_archive;
  const auto add = [&](std::string_view name) {
    const auto* const start = start_of(name);
    if (start == nullptr || !name.substr(start->first.size()).starts_with('!')) return;
    const std::string_view member = name.substr(start->first.size() + 1);
    std::string_view& common = common_by_archive.try_emplace(start->first, member).first->second;
    common = common.substr(0, std::ranges::mismatch(common, member).in1 - common.begin());
  };
  for (const Skipped& skipped : collection.skipped) add(skipped.file);
  for (const Document& document : collection.documents) {
    if (document.parts.empty()) add(document.name);
    for (const Part& part : document.parts) add(part.file);
  }
  for (const auto& [archive, common] : common_by_archive) {
    const std::string_view folder = common.substr(0, common.rfind('/'));
    const std::size_t above = folder.rfind('/');
    if (above != std::string_view::npos)
      shown_.emplace(std::string(archive) + '!' + std::string(folder.substr(0, above)),
                     shown_.find(archive)->second + '!');
  }
}

const std::pair<const std::string, std::string>* FileNames::start_of(std::string_view name) const {
  for (;;) {
    if (const auto found = shown_.find(name); found != shown_.end()) return &*found;
    const std::size_t end = name.find_last_of("/!");
    if (end == std::string_view::npos) return nullptr;
    name = name.substr(0, end);
  }
}

std::string FileNames::shown(std::string_view name) const {
  // A name without a slash shows no folder, and may be a student's.
  const auto* const start = name.find('/') == std::string_view::npos ? nullptr : start_of(name);
  if (start == nullptr) return std::string(name);
  const auto& [path, replacement] = *start;
  name.remove_prefix(path.size());
  if (replacement.empty() || replacement.ends_with('!'))
    name.remove_prefix(std::min(name.find_first_not_of('/'), name.size()));
  return replacement.empty() && name.empty() ? "." : replacement + std::string(name);
}

}  // namespace dowse::overlap
