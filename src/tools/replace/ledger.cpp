#include "tools/replace/ledger.hpp"

namespace dowse::replace {

bool Ledger::claim(const Place& place, const struct stat& file) {
  struct stat folder {};
  ::fstat(place.folder->get(), &folder);
  const std::lock_guard lock(mutex_);
  return !taken_.contains({file.st_dev, file.st_ino, ""}) &&
         taken_.emplace(folder.st_dev, folder.st_ino, place.name).second;
}

void Ledger::add_result(const struct stat& file) {
  const std::lock_guard lock(mutex_);
  taken_.emplace(file.st_dev, file.st_ino, "");
}

}  // namespace dowse::replace
