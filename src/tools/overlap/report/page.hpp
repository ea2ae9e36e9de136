// The report for a browser: web/overlap/ as one file, with the documents' text inside.
#pragma once

#include "tools/overlap/report/results.hpp"

namespace dowse::overlap {

/// The page with a placeholder for its data. The build defines it.
extern const std::string_view page_template;

/// Throws `os::FileError` if the report would replace anything but an earlier report.
void check_page_path(const std::string& path);

void write_page(const Results& results, std::size_t limit, io::Output& output);

}  // namespace dowse::overlap
