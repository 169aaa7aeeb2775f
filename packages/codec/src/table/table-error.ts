import { inEnglish, type Text, worded } from "@weibel/words";

/** A table cannot be read. The message names the row, and quotes no cell. */
export class TableError extends Error {
  override name = "TableError";
  readonly text: Text | undefined;

  constructor(text: Text | string = "", options?: ErrorOptions) {
    super(inEnglish(text), options);
    this.text = worded(text).text;
  }
}
