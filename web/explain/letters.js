// The letters of a text or pattern: {bytes, glyphs}, where the later bytes of a character have an empty glyph.

export const hex = (byte) => byte.toString(16).toUpperCase().padStart(2, "0");

/** The glyph of the character that the byte at `index` belongs to. */
export function characterAt({glyphs}, index) {
  while (glyphs[index] === "") index--;
  return glyphs[index];
}

/** Whether the byte is one of several that make a character. */
export const isPart = ({glyphs}, index) => glyphs[index] === "" || glyphs[index + 1] === "";

/** The byte in a few characters, for a table. */
export function shortName(letters, index) {
  if (index >= letters.bytes.length) return "";
  return isPart(letters, index)
    ? `${characterAt(letters, index)} ${hex(letters.bytes[index])}`
    : letters.glyphs[index];
}
