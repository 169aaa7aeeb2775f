/** Letters that have no accent to drop. The ledger's function `other_names` has the same. */
// biome-ignore format: a table
const PLAIN: Record<string, string> = {
  đ: "d", ð: "d", ł: "l", ø: "o", ı: "i", ħ: "h", ŧ: "t", ŋ: "n",
  ß: "ss", æ: "ae", œ: "oe", þ: "th", ĳ: "ij",
};

/**
 * The ways to write a name with a to z, the plainest first. Zürich and Zuerich have "zurich" and
 * "zuerich", and Đorđević has "dordevic" and "djordjevic".
 */
export function spellingsOf(name: string): string[] {
  const lower = name.normalize("NFC").toLowerCase();
  const long = lower.replace(/[äöüø]/g, "$&e").replace(/[đð]/g, "dj");
  const short = lower.replace(/([aou])e/g, "$1");
  const spellings = [lower, long, short].map((spelling) =>
    spelling.normalize("NFD").replace(/\P{ASCII}/gu, plain),
  );
  return [...new Set(spellings)].filter(Boolean);
}

const plain = (letter: string) => PLAIN[letter] ?? letter.replace(/\p{M}/u, "");
