/** A table cannot be read. The message names the row, and quotes no cell. */
export class TableError extends Error {
  override name = "TableError";
}
