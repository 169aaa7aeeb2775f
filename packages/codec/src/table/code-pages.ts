import { isUtf8 } from "node:buffer";
import { words } from "@weibel/words";
import { iconv } from "../on-demand.js";
import { TableError } from "./table-error.js";

// A file that is not Unicode does not say what its bytes mean. Excel writes Windows-1252, or Mac
// Roman on a Mac, and older programs write the DOS code page. Names tell them apart: read with the
// wrong one, Rüfenacht becomes RŸfenacht.

const CODE_PAGES = { "windows-1252": "Windows-1252", macintosh: "Mac Roman", cp850: "DOS 850" };
type CodePage = keyof typeof CODE_PAGES;
const ALL: CodePage[] = ["windows-1252", "macintosh", "cp850"];

/** A character that no name has, or a capital within a word of small letters. */
const ODD =
  /[^\p{ASCII}a-zA-ZÀ-ÏÑ-ÖØ-Ýß-ïñ-öø-ÿŒœŠšŽž‘’“”«»–—€§°´\u00a0]|(?<=\p{Ll})[^\p{ASCII}\P{Lu}]|(?<=\p{Lu})[^\p{ASCII}\P{Lu}](?=\p{Ll})/gu;

/** Is shown all of a file's bytes, and then tells its code page. */
export class CodePageGuess {
  readonly #odd = new Map(ALL.map((page) => [page, 0]));
  #hasLineFeeds = false;

  add(bytes: Buffer): void {
    this.#hasLineFeeds ||= bytes.includes("\n");
    for (const [page, count] of this.#odd) {
      this.#odd.set(page, count + (iconv().decode(bytes, page).match(ODD)?.length ?? 0));
    }
  }

  /** Throws `TableError` if another code page fits better than Windows-1252, and not well. */
  conclude(): CodePage {
    const oddIn = (page: CodePage) => this.#odd.get(page) ?? 0;
    // Only old Macs end their lines without a line feed.
    if (!this.#hasLineFeeds && oddIn("macintosh") === 0) return "macintosh";
    const [best = "windows-1252"] = ALL.toSorted((a, b) => oddIn(a) - oddIn(b));
    if (best === "windows-1252" || oddIn(best) === 0) return best;
    throw new TableError(words.tableErrors.codePage({ codePage: CODE_PAGES[best] }));
  }
}

const LATIN_TEXT = /^[\p{ASCII}\u00a0-\u017f\u0218-\u021b\u2010-\u203a€]*$/u;

/** Mends UTF-8 that a program once read in a code page and saved so: `RÃ¼fenacht`, `R√ºfenacht`. */
export function withoutDoubleEncoding(text: string): string {
  const page = /[ÃÄÅ][^\p{ASCII}]|â€/u.test(text) ? "windows-1252" : /√/.test(text) && "macintosh";
  if (!page) return text;
  // Windows passes the five bytes that its code page lacks on as control characters.
  const bytesOf = (character: string) =>
    /\p{Cc}/u.test(character) ? Buffer.from(character, "latin1") : iconv().encode(character, page);
  const bytes = Buffer.concat([...text].map(bytesOf));
  const isWhole = bytes.toString("latin1").split("?").length === text.split("?").length;
  return isWhole && isUtf8(bytes) && LATIN_TEXT.test(bytes.toString()) ? bytes.toString() : text;
}
