/** An XSD, or the folder of XSDs, cannot be used. The message names the file. */
export class SchemaError extends Error {
  override name = "SchemaError";
}
