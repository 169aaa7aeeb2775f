import { type Language, words } from "@weibel/words";
import type {
  Chapter,
  Line,
  Note,
  Notice,
  Omission,
  Omitted,
  Part,
  Sheet,
} from "./child/protocol.js";
import { type Say, sayIn } from "./say.js";

/** A notice names this many files, and so stays one page. */
const MOST_NAMED = 25;

/** Gathers what becomes of each document's files into sheets, up to `printing.pages` in all. */
export class Chapters {
  readonly all: Chapter[];
  /** The print has ended early, and takes no more. */
  isClosed = false;
  readonly #say: Say;
  #room: number;
  /** The last notice, which the following files share if they are left out for the same reason. */
  #open: { notice: Notice; reason: Omission; lines: string[]; files: string[] } | undefined;

  constructor(headings: Pick<Chapter, "title" | "details">[], pages: number, language: Language) {
    this.all = headings.map(({ title, details }) => ({
      title,
      details,
      isComplete: true,
      sheets: [],
    }));
    this.#room = pages;
    this.#say = sayIn(language);
  }

  /** How many more sheets it takes. */
  get room(): number {
    return this.#room;
  }

  get notices(): number {
    return this.all.flatMap(({ sheets }) => sheets).filter(({ kind }) => kind === "notice").length;
  }

  add(chapter: Chapter, file: string, part: Part): void {
    const last = chapter.sheets.at(-1);
    if (part.kind === "omitted") this.#omit(chapter, file, part);
    else if (part.kind !== "note") this.#append(chapter, part);
    else if (last?.kind === "notes") last.lines.push(this.#lineOf(part));
    else {
      const heading = this.#say(words.cover.notes);
      this.#append(chapter, { kind: "notes", heading, lines: [this.#lineOf(part)] });
    }
  }

  /** One last notice stands for all that follows. If there is no room for it, it takes the last page's. */
  close(chapter: Chapter, reason: "pages" | "time"): void {
    if (this.isClosed) return;
    this.isClosed = true;
    const last = this.#room > 0 ? undefined : this.all.findLast(({ sheets }) => sheets.length > 0);
    last?.sheets.pop();
    const holder = last ?? chapter;
    for (const unfinished of this.all.slice(this.all.indexOf(holder)))
      unfinished.isComplete = false;
    const { omissions, cover } = words;
    holder.sheets.push(
      this.#notice([omissions[reason], cover.stopped, cover.original].map(this.#say)),
    );
  }

  #append(chapter: Chapter, sheet: Sheet): void {
    if (this.#room === 0) this.close(chapter, "pages");
    if (this.isClosed) return;
    this.#room -= 1;
    chapter.sheets.push(sheet);
  }

  #omit(chapter: Chapter, file: string, { reason, inner }: Omitted): void {
    const say = this.#say;
    chapter.isComplete = false;
    if (this.#open?.reason !== reason || this.#open.notice !== chapter.sheets.at(-1)) {
      const lines = [
        words.omissions[reason],
        ...(reason === "missing" ? [] : [words.cover.original]),
      ];
      this.#open = { notice: this.#notice([]), reason, lines: lines.map(say), files: [] };
      this.#append(chapter, this.#open.notice);
    }
    const { notice, lines, files } = this.#open;
    const line = `${say(words.cover.file)}: ${inner === undefined ? file : `${file} › ${inner}`}`;
    if (files.at(-1) !== line) files.push(line);
    const count = files.length - MOST_NAMED;
    const more = count > 0 ? [say(words.cover.moreFiles({ count }))] : [];
    notice.lines = [...lines, ...files.slice(0, MOST_NAMED), ...more];
  }

  #notice(lines: string[]): Notice {
    return { kind: "notice", heading: this.#say(words.cover.notShown), lines };
  }

  #lineOf({ page, label = this.#say(words.cover.inner), text }: Note): Line {
    const place = page && `${this.#say(words.cover.page)} ${page}`;
    return { label: [place, label].filter(Boolean).join(" · "), value: text };
  }
}
