import {
  EncodingError,
  SchemaError,
  SilentVolumeError,
  TableError,
  UnreadableError,
} from "@weibel/codec";
import { SchemaMismatchError } from "@weibel/ledger/database/schema-errors";
import { inEnglish, type Text, worded } from "@weibel/words";

/** An error that the operator can mend. Its message holds no personal data. */
export class OperatorError extends Error {
  override name = "OperatorError";
  readonly text: Text | undefined;

  /** A plain string will do for what only the command line or a log shows. */
  constructor(text: Text | string) {
    super(inEnglish(text));
    this.text = worded(text).text;
  }
}

/** What was read or written before proves nothing about the server that answers now. */
export class OtherServerError extends OperatorError {
  constructor() {
    super("The ledger has moved to another server meanwhile. Try again.");
  }
}

export function errorCode(error: unknown): string | undefined {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  return typeof code === "string" ? code : undefined;
}

/** Whether the message was written by us for people, and is safe to show and to log. */
export function isExplained(error: unknown): error is Error {
  const explained = [
    OperatorError,
    UnreadableError,
    SchemaMismatchError,
    SchemaError,
    SilentVolumeError,
    TableError,
    EncodingError,
  ];
  return explained.some((kind) => error instanceof kind);
}

/**
 * An error in words that are safe for logs, spans and Redis. Other people's messages quote file
 * names and row values, so of those only the kind, the code and the place are kept.
 */
export function describeError(error: unknown): string {
  if (isExplained(error)) return error.message;
  if (!(error instanceof Error)) return "A value that is no error was thrown";
  const syscall = "syscall" in error ? ` in ${error.syscall}` : "";
  const code = errorCode(error);
  if (code) return `${"severity" in error ? "PostgreSQL error " : ""}${code}${syscall}`;
  if (
    /^(Connection (terminated|is closed)|timeout exceeded|Client has encountered)/.test(
      error.message,
    )
  ) {
    return "The connection to PostgreSQL or Redis was lost";
  }
  const frames = error.stack?.slice(error.stack.indexOf(error.message) + error.message.length);
  return `${error.name} ${/^\s+(at .+)$/m.exec(frames ?? "")?.[1] ?? ""}`.trim();
}

export type Explanation = ReturnType<typeof worded>;

/** Like `describeError`, for a page: with the text to translate, where the error has one. */
export function explainError(error: unknown): Explanation {
  const message = describeError(error);
  if (error instanceof UnreadableError) return { message, text: error.fault.text };
  return error instanceof OperatorError ? { message, text: error.text } : { message };
}

/** Gives nothing where the operation fails with one of `codes`, and lets every other failure through. */
export function unless<T>(codes: readonly string[], operation: Promise<T>): Promise<T | undefined> {
  return operation.catch((error: unknown) => {
    if (codes.includes(errorCode(error) ?? "")) return undefined;
    throw error;
  });
}

/** Gives nothing where the file is not there. An I/O error says nothing about that, and is thrown. */
export function ifExists<T>(operation: Promise<T>): Promise<T | undefined> {
  return unless(["ENOENT"], operation);
}

/** The codes with which a file system denies a right. */
export const DENIED: readonly string[] = ["EACCES", "EPERM"];
