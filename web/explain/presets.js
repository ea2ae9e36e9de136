// Ready-made examples, by group. Fields that an example leaves out take their defaults.

/** The generator has a fixed seed, so a preset has the same letters every time. */
function randomLetters(count, alphabet) {
  let state = 1;
  return Array.from(
    {length: count},
    () => alphabet[(state = (state * 48271) % 2147483647) % alphabet.length],
  ).join("");
}

const preset = (title, algorithm, pattern, text, more = {}) => ({
  title,
  example: {algorithm, patterns: [pattern].flat(), text, ...more},
});

const PI = "3141592653589793";
const DIGITS = {alphabet: "0123456789", radix: "10"};
const GENOME = randomLetters(2000, "ACGT");

export const PRESETS = {
  "First steps": [
    preset("Borders at work", "kmp", "abacab", "abacaabaccabacabaabb"),
    preset("A needle in a haystack", "bad-character", "NEEDLE", "FINDINAHAYSTACKNEEDLEINA"),
    preset("Horspool's barber", "horspool", "BARBER", "JIM SAW ME IN A BARBERSHOP"),
    preset("Both of Boyer-Moore's rules", "boyer-moore", "AT-THAT", "WHICH-FINALLY-HALTS.--AT-THAT-POINT"),
    preset("An automaton", "kmp-dfa", "ababac", "aabacaababacaa"),
    preset("Hashing the digits of π", "rabin-karp", "26535", PI, {...DIGITS, modulus: "997"}),
    preset("Four patterns in one pass", "aho-corasick", ["he", "she", "his", "hers"], "ushers and his sheep"),
    preset("Letters of several bytes", "horspool", "café", "un thé, deux cafés"),
  ],
  "Best cases": [
    preset("Boyer-Moore reads one letter in m", "boyer-moore", "abcde", "xyzzyxyzzyxyzzyxyzzyabcde", {
      versus: "kmp",
    }),
    preset("Naive fails at the first letter", "naive", "zebra", "a lion, an ape, a zebra"),
    preset("Galil's rule on many matches", "boyer-moore", "aaaaaa", "a".repeat(18), {versus: "horspool"}),
  ],
  "Worst cases": [
    preset("Naive: m n comparisons", "naive", "aaaab", `${"a".repeat(17)}b`, {versus: "kmp"}),
    preset("KMP: nearly 2 n", "kmp", "aaab", "a".repeat(18), {versus: "kmp-dfa"}),
    preset("Bad character: m n", "bad-character", "abbbb", "b".repeat(18), {versus: "boyer-moore"}),
    preset("Boyer-Moore: towards 3 n", "boyer-moore", "aaaabaaaa", "aaaaab".repeat(8), {versus: "two-way"}),
    preset("Spurious hits", "rabin-karp", "26", PI, {
      ...DIGITS,
      modulus: "11",
      versus: "rabin-karp-monte-carlo",
    }),
  ],
  DNA: [
    preset("A repetitive motif", "kmp", "cgacggcgacga", "cgacggcgacggcgggcgaccgacggcgacgac", {
      versus: "boyer-moore",
      first: true,
    }),
    preset("Two-Way's cut", "two-way", "GCAGAGAG", "GCATCGCAGAGAGTATACAGTACG"),
    preset("A primer in 2,000 bases", "boyer-moore", GENOME.slice(1200, 1212), GENOME),
    preset(
      "Restriction sites in 2,000 bases",
      "aho-corasick",
      ["GAATTC", "GGATCC", "GATC", "AAGCTT"],
      GENOME,
    ),
  ],
};
