import type { Finding } from "@weibel/rules";
import type { LeftMail } from "@weibel/runtime";

/** Rows with their columns aligned. */
export function table(rows: (string | null | undefined)[][], indent = ""): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) {
      widths[column] = Math.max(widths[column] ?? 0, cell?.length ?? 0);
    }
  }
  return rows.map((row) =>
    (
      indent + row.map((cell, column) => (cell ?? "").padEnd(widths[column] ?? 0)).join("  ")
    ).trimEnd(),
  );
}

export function findingLines(findings: readonly Finding[], indent = ""): string[] {
  return findings.flatMap(({ severity, rule, path, message, reference }) => [
    `${indent}${severity} ${rule}${path && ` at ${path}`}`,
    `${indent}  ${message}`,
    `${indent}  See ${reference}`,
  ]);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Joins lines. Control characters go, so that a sender's text cannot drive the terminal. */
export function forTerminal(lines: string[]): string {
  const printable = (line: string) => line.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, " ");
  return lines.map((line) => `${printable(line).trimEnd()}\n`).join("");
}

export function moreLines(nextCursor: string | null): string[] {
  return nextCursor ? [`There is more: add --cursor ${nextCursor}`] : [];
}

export function leftMailText({ reason, recipientId, count }: LeftMail & { count: number }): string {
  const why =
    reason === "other-id" ? "which is not one of our ids" : "of types that Weibel does not take";
  return `The inbox has ${plural(count, "pair")} for ${recipientId}, ${why}.`;
}
