import type { MessageLine } from "@weibel/ledger";
import { hasErrors, messageJsonSchema, outlineOf, pathFileNamesOf } from "@weibel/rules";

/** What the messages of a delivery need beside their lines. Messages go by their entry in the zip. */
export class Needs {
  lines = 0;
  /** For each message, the paths that it names. */
  readonly attachments: string[][] = [];
  readonly lists: (number | null)[] = [];
  /** Their JSON may lack something, so their own XML goes along. */
  readonly incomplete: (number | null)[] = [];
  readonly fromXsd: (number | null)[] = [];
  unchecked = 0;
  /** One was rejected, and may name a file that is missing or damaged. */
  released = false;

  /** Gives the lines of `messages.jsonl`, and takes note of them on the way. */
  async *noting(pages: AsyncIterable<MessageLine[]>): AsyncGenerator<string> {
    for await (const page of pages) {
      this.lines += page.length;
      // Most lines are RP messages that need nothing, and parsing them would double the work.
      for (const row of page) if (MAY_NEED.test(row.line)) this.#note(row);
      yield `${page.map(({ line }) => line).join("\n")}\n`;
    }
  }

  get anyFromPayload(): boolean {
    const entries = [...this.lists, ...this.incomplete, ...this.fromXsd];
    return this.attachments.length > 0 || entries.some((entry) => entry !== null);
  }

  #note({ entry, line }: MessageLine): void {
    const message = messageJsonSchema.parse(JSON.parse(line));
    const { unchecked, findings } = message;
    const released = hasErrors(findings);
    this.released ||= released;
    if (unchecked) this.unchecked += 1;
    if (unchecked || released || findings.some(({ rule }) => rule === "element.repeated")) {
      this.incomplete.push(entry);
    }
    if (message.xsd) this.fromXsd.push(entry);
    if (message.recordCount !== undefined) this.lists.push(entry);
    const paths = unchecked ? [] : pathFileNamesOf(outlineOf(message).header);
    if (paths.length > 0) this.attachments.push(paths);
  }
}

const MAY_NEED =
  /"(pathFileName|recordCount|unchecked|xsd)":|"severity":"error"|"element\.repeated"/;
