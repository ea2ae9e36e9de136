// --by-student joins each student's files into one document, so that a draft is no copy of its final version.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <dowse/replace.hpp>

#include "io/encoding.hpp"
#include "tools/overlap/read/file_reader.hpp"

namespace dowse::overlap {

/// A student is a name in an export of Moodle or Canvas, or else a subfolder, an archive or a lone file
/// directly inside the class's folder.
struct Student {
  std::string name;  ///< Such as "Ann Lee". Two students may have the same name.
  /// Tells students apart, and is shown in place of a name that two have: "Ann Lee_1043", or a folder's path.
  std::string key;

  /// The number that a course system has given the student.
  [[nodiscard]] std::string id() const { return key.substr(name.size() + 1); }
};

inline bool is_id(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == npos;
}

/// The name in `path` that begins at `begin`.
inline std::string_view name_at(std::string_view path, std::size_t begin) {
  return path.substr(begin, path.find('/', begin) - begin);
}

/// Moodle writes "Ann Lee_1043_assignsubmission_file", as a folder or as the beginning of a file's name.
inline std::optional<Student> moodle_student(std::string_view path) {
  const std::size_t end = path.find("_assignsubmission_");
  if (end == npos) return std::nullopt;
  const std::size_t begin = path.rfind('/', end) + 1;
  const std::string_view key = path.substr(begin, end - begin);
  const std::size_t id = key.rfind('_');
  if (id == npos || id == 0 || !is_id(key.substr(id + 1))) return std::nullopt;
  return Student{std::string(key.substr(0, id)), std::string(key)};
}

/// Canvas writes "leeann_1043_55102_essay.docx": the student's name and number, then the file's number and
/// name. "LATE" may follow the name, which older exports write as "lee_ann". Text that was typed into the
/// form is in "leeann_1043_text.html".
inline std::optional<Student> canvas_name(std::string_view file) {
  const std::string_view whole = file;
  const auto take = [&] { return take_item(file, '_'); };
  std::string_view name = take();
  std::string_view id = take();
  for (; !file.empty() && !is_id(id); id = take()) {
    if (id != "LATE" && id != "late") name = whole.substr(0, id.data() + id.size() - whole.data());
  }
  const std::string_view next = take();
  // A month, as in "essay_2024_01_ann.txt", is no file's number.
  const bool is_date = id.size() == 4 && id.starts_with("20") && next.size() <= 2;
  const bool fits = (is_id(next) && next[0] != '0' && !is_date && !file.empty()) || next == "text.html" ||
                    next == "link.html";
  if (name.empty() || !is_id(id) || !fits) return std::nullopt;
  return Student{std::string(name), cli::format("{}_{}", name, id)};
}

/// The first name in `path` from the offset `begin` on that has Canvas's form, and the folder that holds it.
/// If `begin` is 0, only the file's own name is looked at.
inline std::pair<std::string_view, std::optional<Student>> first_canvas_name(std::string_view path,
                                                                             std::size_t begin) {
  if (begin == 0) return {{}, canvas_name(path.substr(path.rfind('/') + 1))};
  for (std::size_t at = begin; at > 0; at = path.find('/', at) + 1) {
    auto student = canvas_name(name_at(path, at));
    // Deeper down, a student's own files may be numbered alike, but Canvas's numbers are long.
    constexpr std::size_t min_deep_digits = 4;
    if (student && (at == begin || student->id().size() >= min_deep_digits))
      return {path.substr(0, at), std::move(student)};
  }
  return {};
}

/// Whether all files lie in one folder at `begin` that is the class's, and not its only student's. People zip
/// a folder rather than its content, and keep a download in a folder of its own.
inline bool has_wrapper(const std::vector<std::string_view>& paths, std::size_t begin) {
  const std::string_view folder = paths[0].substr(0, paths[0].find('/', begin) + 1);
  if (folder.size() <= begin) return false;
  const auto inside = [&](std::string_view path) { return path.starts_with(folder); };
  const auto shows_a_class = [&](std::string_view path) {
    return path.find('/', folder.size()) != npos || canvas_name(name_at(path, folder.size()));
  };
  return std::ranges::all_of(paths, inside) &&
         (folder.ends_with("!/") || folder.substr(0, begin).ends_with("!/") ||
          std::ranges::any_of(paths, shows_a_class));
}

/// Finds the class's folder where it has loose files beside it, such as a list of marks. It is then the only
/// folder at `begin`, and has more subfolders than files, and more than there are loose files. The result is
/// empty if there is no such folder.
inline std::string_view class_beside_loose_files(const std::vector<std::string_view>& paths,
                                                 std::size_t begin) {
  std::string_view folder;
  std::set<std::string_view> subfolders;
  std::size_t loose = 0;
  std::size_t own_files = 0;
  for (const std::string_view path : paths) {
    const std::size_t end = path.find('/', begin) + 1;
    if (end == 0) {
      ++loose;
      continue;
    }
    if (!folder.empty() && folder != path.substr(0, end)) return {};
    folder = path.substr(0, end);
    if (path.find('/', end) == npos) {
      ++own_files;
    } else {
      subfolders.insert(name_at(path, end));
    }
  }
  return subfolders.size() > std::max({loose, own_files, std::size_t{1}}) ? folder : std::string_view();
}

/// The student of each work, by its `FilePath::folders`.
using Students = std::map<std::string, Student>;

/// Adds the student of each of `paths`, which are those of one class. The names inside the path on the
/// command line begin at the offset `begin`. For files that the command line names itself, `begin` is 0.
inline void add_class(const std::vector<std::string_view>& paths, std::size_t begin, Students& students) {
  while (begin > 0 && has_wrapper(paths, begin)) begin = paths[0].find('/', begin) + 1;
  const std::string_view inner = begin > 0 ? class_beside_loose_files(paths, begin) : "";
  const auto name_begin = [&](std::string_view path) {
    if (!inner.empty() && path.starts_with(inner)) return inner.size();
    return begin > 0 ? begin : path.rfind('/') + 1;
  };
  // A folder is an export of Canvas if its names show several numbers. Below the class's folder they must
  // show several students too, since a scanner gives all of a student's files one name, with the date and the
  // time.
  std::map<std::string_view, std::set<std::string>> ids;
  std::map<std::string_view, std::set<std::string>> names;
  for (const std::string_view path : paths) {
    const auto [folder, student] = first_canvas_name(path, begin);
    if (!student) continue;
    ids[folder].insert(student->id());
    names[folder].insert(student->name);
  }
  const Finder archive_slash("!/");
  for (const std::string_view path : paths) {
    std::string_view name = name_at(path, name_begin(path));
    std::optional<Student> student = moodle_student(path);
    const auto [folder, of_canvas] = first_canvas_name(path, begin);
    if (!student && ids[folder].size() > 1 && (folder.size() <= begin || names[folder].size() > 1))
      student = of_canvas;
    if (name.ends_with('!') && !path.ends_with(name)) name.remove_suffix(1);
    const std::string key = replace_all(path.substr(0, name_begin(path) + name.size()), archive_slash, "!");
    students.emplace(path, student.value_or(Student{std::string(name), key}));
  }
}

/// Each folder or archive on the command line is a class, and so are the files that it names one by one.
/// Skipped files count too, since they show how the class's folder is laid out.
inline Students students_of(const std::vector<ReadFile>& files) {
  std::map<std::string_view, std::vector<std::string_view>> classes;
  for (const ReadFile& file : files) {
    const std::string_view path = file.path.folders;
    const std::size_t inside = path.find_first_not_of('/', path.find('/', file.path.operand_size));
    if (file.document.role == Role::work)
      classes[path.substr(0, inside == npos ? 0 : inside)].push_back(path);
  }
  Students students;
  for (const auto& [folder, paths] : classes) add_class(paths, folder.size(), students);
  return students;
}

/// Appends a file to a student's document. The part includes the file's byte-order mark, so that offsets
/// within it are the file's own.
inline void add_part(const ReadFile& file, const Words& from, bool keep_text, Document& student, Words& to) {
  constexpr std::string_view between_parts = "\n\n";
  const Document& part = file.document;
  const std::uint64_t begin =
      student.parts.empty() ? 0 : student.parts.back().bytes.end + between_parts.size();
  const std::uint64_t end = begin + part.offset + file.text_size;
  if (end > std::numeric_limits<std::uint32_t>::max())
    throw std::length_error(student.name + " has over 4 GB of text; compare without --by-student");
  if (keep_text) {
    student.text.append(student.parts.empty() ? "" : between_parts).append(io::utf8_bom, 0, part.offset);
    student.text.append(part.text);
  }
  student.parts.push_back({part.name, {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)}});
  student.words.end = to.append(from, part.words, student.parts.back().bytes.begin + part.offset).end;
  student.warnings.insert(student.warnings.end(), part.warnings.begin(), part.warnings.end());
  student.counted += part.counted;
  student.counts.words += part.counts.words;
  student.counts.ideographs += part.counts.ideographs;
  student.counts.syllables += part.counts.syllables;
}

/// Puts one document for each student in place of the works, in the order of their first files. Each source
/// and template stays a document of its own.
inline void join_students(ReadFiles& read, bool keep_text) {
  const Students students = students_of(read.files);
  ReadFiles joined;
  joined.words.push_back(gap, {});
  std::vector<const Student*> in_order;
  std::map<std::string_view, std::vector<const ReadFile*>> files_by_key;
  std::map<std::string, std::size_t> namesakes;  // How many documents would have each name.
  for (ReadFile& file : read.files) {
    if (file.skipped) {
      joined.files.push_back(std::move(file));
    } else if (file.document.role != Role::work) {
      ++namesakes[file.path.name];
      file.document.words = joined.words.append(read.words, file.document.words);
      joined.files.push_back(std::move(file));
    } else {
      const Student& student = students.at(file.path.folders);
      if (!files_by_key.contains(student.key)) in_order.push_back(&student);
      files_by_key[student.key].push_back(&file);
    }
  }
  for (const Student* student : in_order) ++namesakes[student->name];
  for (const Student* student : in_order) {
    Document document{.name = namesakes[student->name] > 1 ? student->key : student->name,
                      .words = {joined.words.size(), 0}};
    for (const ReadFile* file : files_by_key[student->key])
      add_part(*file, read.words, keep_text, document, joined.words);
    joined.files.push_back({.document = std::move(document)});
  }
  read = std::move(joined);
}

}  // namespace dowse::overlap
