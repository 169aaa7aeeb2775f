import { createReadStream } from "node:fs";
import { words } from "@weibel/words";
import { iconv } from "../on-demand.js";
import { createDecoder, hasUtf8Letter, sniffUnicode } from "../text-encoding.js";
import { CodePageGuess } from "./code-pages.js";
import { TableError } from "./table-error.js";

/** Streams a text file that is in Unicode or a Western code page, with `\n` for every line end. */
export async function* readText(
  path: string,
  onBytes?: (count: number) => void,
): AsyncGenerator<string> {
  const encoding = await detectEncoding(path);
  const decoder = encoding.startsWith("utf")
    ? createDecoder(encoding)
    : iconv().getDecoder(encoding);
  let afterReturn = false;
  try {
    for await (const chunk of chunksOf(path)) {
      onBytes?.(chunk.length);
      const text = decoder.write(chunk);
      yield (afterReturn ? text.replace(/^\n/, "") : text).replace(/\r\n?/g, "\n");
      afterReturn = text.endsWith("\r");
    }
    decoder.end();
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new TableError(words.tableErrors.wrongEncoding({ encoding: encoding.toUpperCase() }));
  }
}

function chunksOf(path: string): AsyncIterable<Buffer> {
  return createReadStream(path);
}

/** Reads the file once through, since its only umlaut may be in the last row. */
async function detectEncoding(path: string): Promise<string> {
  const utf8 = createDecoder("utf-8");
  let first = true;
  let valid = true;
  let looksLikeUtf8 = false;
  for await (const chunk of chunksOf(path)) {
    if (first) {
      const marked = sniffUnicode(chunk);
      if (marked) return marked.encoding;
      first = false;
    }
    looksLikeUtf8 ||= hasUtf8Letter(chunk);
    valid &&= succeeds(() => utf8.write(chunk));
  }
  if (valid && succeeds(() => utf8.end())) return "utf-8";
  if (looksLikeUtf8) {
    throw new TableError(words.tableErrors.mixedEncodings);
  }
  const guess = new CodePageGuess();
  for await (const chunk of chunksOf(path)) guess.add(chunk);
  return guess.conclude();
}

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}
