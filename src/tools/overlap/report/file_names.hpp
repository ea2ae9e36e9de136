// The names of files in the HTML report. A report is passed on to others, so it must not show the folders
// above the class's: "/home/lee/hearing/class/ann/essay.txt" becomes "ann/essay.txt".
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "tools/overlap/settings.hpp"
#include "tools/overlap/words/collection.hpp"

namespace dowse::overlap {

class FileNames {
 public:
  FileNames(const Settings& settings, const Collection& collection);

  /// The report's form of a name that the other outputs show in full.
  [[nodiscard]] std::string shown(std::string_view name) const;

 private:
  void add_operands(const std::vector<std::string>& operands, Role role);
  void add_archive_folders(const Collection& collection);
  /// The longest key of `shown_` that is `name`, or a folder or archive that holds it.
  [[nodiscard]] const std::pair<const std::string, std::string>* start_of(std::string_view name) const;

  /// For each path that names begin with, what stands in its place.
  std::map<std::string, std::string, std::less<>> shown_;
};

}  // namespace dowse::overlap
