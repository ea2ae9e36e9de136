// The example that is shown is kept in the address, after the #, so that it can be handed out.

export const BLANK_EXAMPLE = {
  algorithm: "kmp",
  versus: "",
  text: "",
  patterns: [],
  first: false,
  radix: "",
  modulus: "",
  alphabet: "",
  building: false,
  predict: false,
};
const STRING_FIELDS = ["algorithm", "versus", "radix", "modulus", "alphabet", "text"];
const SWITCHES = ["first", "building", "predict"];

export const usesHash = ({algorithm, versus}) => `${algorithm} ${versus}`.includes("rabin-karp");

/** The example after the user has changed some fields. Hashing begins with the small modulus of the catalogue. */
export function edited(example, fields, catalogue) {
  const result = {...example, ...fields};
  const takesUpHash = usesHash(result) && !usesHash(example) && !result.radix && !result.modulus;
  return takesUpHash ? {...result, modulus: catalogue.find((entry) => entry.modulus).modulus} : result;
}

/** Fields that are out of sight have no effect. */
export const inEffect = (example) =>
  usesHash(example) ? example : {...example, radix: "", modulus: "", alphabet: ""};

/** Returns only the fields that the address has. */
export function readAddress() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  const example = {};
  for (const name of STRING_FIELDS) if (parameters.has(name)) example[name] = parameters.get(name);
  for (const name of SWITCHES) if (parameters.has(name)) example[name] = true;
  if (parameters.has("pattern")) example.patterns = parameters.getAll("pattern");
  return {example, position: parseInt(parameters.get("step"), 10) || 0};
}

export function writeAddress(example, position) {
  const parameters = new URLSearchParams();
  for (const pattern of example.patterns ?? []) parameters.append("pattern", pattern);
  for (const name of STRING_FIELDS) if (example[name]) parameters.set(name, example[name]);
  for (const name of SWITCHES) if (example[name]) parameters.set(name, 1);
  if (position > 0) parameters.set("step", position);
  history.replaceState(null, "", `#${parameters}`);
}
