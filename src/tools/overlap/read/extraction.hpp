// The text of a file, whatever kind of document it is. It takes two steps, so that an archive's members can
// be read one after another and then converted in parallel. Both throw `os::FileError` if the file cannot be
// read or converted, or is past a limit; `NoText` if it holds none; and `std::bad_alloc` if it does not fit
// in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "containers/buffer.hpp"
#include "io/archive/expansion_budget.hpp"
#include "io/input.hpp"
#include "tools/overlap/read/text.hpp"
#include "tools/overlap/settings.hpp"

namespace dowse::overlap {

/// A file's bytes, decompressed, and decoded if they had a byte-order mark.
struct StoredFile {
  std::string ending{};
  Buffer bytes{};
  bool had_bom = false;
  std::uint32_t offset = 0;                ///< As in `Text`.
  io::ExpansionBudget* archive = nullptr;  ///< For the XML of all documents in its archive.
};

/// `check` is told how many bytes each read gave, and throws once they are too many. By default the limit is
/// that of a file of its own.
StoredFile read_file(io::Input& input, const ReadOptions& reading,
                     const std::function<void(std::size_t)>& check = {});

Text extract_text(StoredFile file, const ReadOptions& reading);

/// Both steps.
Text extract_text(const std::string& path, const ReadOptions& reading);

/// Whether `head`, the beginning of a file, is that of a report which this program wrote.
bool is_report(std::string_view head);

}  // namespace dowse::overlap
