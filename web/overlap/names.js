// Short names: a course system's paths are mostly the same for everyone.

// Moodle's folders are named "Full Name_1234_assignsubmission_file_".
const MOODLE_SUFFIX = /_\d+_assignsubmission_[a-z]+_?/g;

/** The names without the folders and archives that all of them are in. */
export function withoutCommonFolder(names) {
  const [first = ""] = names;
  let common = first.length;
  for (const name of names) {
    let same = 0;
    while (same < common && name[same] === first[same]) ++same;
    common = same;
  }
  const cut = first.slice(0, common).match(/^(.*(\/|\.\w+!))?/s)[0].length;
  return names.map((name) => name.slice(cut) || name);
}

/** Maps each document's number to a short name. Names that would be alike stay longer. */
export function shortNames(documents) {
  const labels = new Map();
  for (const source of [false, true]) {
    const group = documents.filter((entry) => entry.source === source);
    const longer = withoutCommonFolder(group.map((entry) => entry.name));
    const shorter = longer.map((name) => name.replace(MOODLE_SUFFIX, ""));
    const uses = new Map();
    for (const name of shorter) uses.set(name, (uses.get(name) ?? 0) + 1);
    group.forEach((entry, i) => labels.set(entry.id, uses.get(shorter[i]) > 1 ? longer[i] : shorter[i]));
  }
  return labels;
}
