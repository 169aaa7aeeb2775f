import { inEnglish, type Text, worded } from "@weibel/words";

/** An XSD, or the folder of XSDs, cannot be used. The message names the file. */
export class SchemaError extends Error {
  override name = "SchemaError";
  readonly text: Text | undefined;

  constructor(text: Text | string = "", options?: ErrorOptions) {
    super(inEnglish(text), options);
    this.text = worded(text).text;
  }
}
