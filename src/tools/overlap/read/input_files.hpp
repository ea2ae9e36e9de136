// Which files take part, and as what.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "io/walk/walk.hpp"
#include "tools/overlap/settings.hpp"
#include "tools/overlap/words/collection.hpp"

namespace dowse::overlap {

/// Walks the templates, the sources, then the works, each folder in order of names and without its hidden
/// files and litter. A file under several paths comes once, under the path that names it most closely: a
/// template may lie among the essays, and an essay among the sources.
///
/// A link that leads out of its folder on the command line, or out of the class's (class_folders.hpp), comes
/// as an entry whose error is `EXDEV`.
class InputFiles {
 public:
  explicit InputFiles(const Settings& settings);

  /// Overwrites `batch` with the next files, and `role` with theirs; false at the end.
  bool next(std::vector<io::Entry>& batch, Role& role);

 private:
  struct Operand {
    std::string path;
    std::string location;
    Role role;
    bool leads_out;
  };

  [[nodiscard]] bool left_out(const io::Entry& entry) const;

  bool code_;
  std::vector<Operand> operands_;
  std::unordered_set<std::string> locations_;
  std::size_t current_ = 0;
  std::optional<io::Walk> walk_;
  std::vector<io::Entry> found_;
};

}  // namespace dowse::overlap
