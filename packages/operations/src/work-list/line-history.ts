import {
  type Db,
  insertLineNote,
  isAboutPackage,
  type KeyedLine,
  type LineChange,
  lineKey,
  recordEvent,
} from "@weibel/ledger";
import type { View } from "../requests/view.js";

/** What it takes to find a line's state and its history. */
export interface LinePlace {
  kind: string;
  id: string;
  participantId: string | null;
  packageId: string | null;
  messageRef?: string | null;
}

export function keyed({ scope }: View, line: LinePlace): KeyedLine {
  return { ...line, key: lineKey(line.kind, line.id, scope) };
}

/** The event goes into the history of the line's package, or else of its message. */
export async function recordLineChange(
  view: View,
  tx: Db,
  line: LinePlace,
  change: LineChange,
  { holder, note }: { holder?: string | undefined; note?: string | undefined } = {},
): Promise<void> {
  const { kind, participantId, packageId, messageRef } = line;
  const at = view.clock.now();
  const noteId = note ? await insertLineNote(tx, packageId, note, at) : undefined;
  await recordEvent(tx, {
    ...{ at, type: `line.${change}`, participantId, packageId },
    messageRow: isAboutPackage(kind) ? null : messageRef,
    detail: { line: keyed(view, line).key, holder, noteId },
  });
}
