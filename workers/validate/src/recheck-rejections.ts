import { UnreadableError } from "@weibel/codec";
import {
  lockPackage,
  nextDeliveryId,
  rejectionsToReprocess,
  resolveRejections,
} from "@weibel/ledger";
import type { Contents } from "@weibel/operations";
import { hasErrors, type Message } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { type Arrived, MessageRecorder } from "./message-recorder.js";
import { planNextSteps } from "./next-steps.js";
import { readContents } from "./read-contents.js";

/** Reads the original again, and records anew only those rejected messages that a person asked for. */
export async function recheckRejections(gateway: Gateway, arrived: Arrived): Promise<void> {
  const { ledger, clock } = gateway;
  const { id } = arrived;
  if ((await rejectionsToReprocess(ledger.db, id)).length === 0) return;
  try {
    await readContents(gateway, arrived, (contents) => recordChanged(gateway, arrived, contents));
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    await resolveRejections(ledger.db, id, { ...STILL_REJECTED, at: clock.now() });
  }
}

export const STILL_REJECTED = { from: "reprocessing", to: null, event: "still-rejected" } as const;

function recordChanged(gateway: Gateway, arrived: Arrived, contents: Contents) {
  const { ledger, clock } = gateway;
  const { id } = arrived;
  return ledger.transaction(async (tx) => {
    await lockPackage(tx, id);
    const at = clock.now();
    const asked = new Map((await rejectionsToReprocess(tx, id)).map((row) => [row.entry, row]));
    const deliveryId = await nextDeliveryId(tx, id);
    const recorder = new MessageRecorder(gateway, tx, arrived, at, deliveryId);
    const rows: string[] = [];
    for await (const checked of contents.messages()) {
      // A package that was rejected as a whole may now be read message by message.
      const earlier = asked.get(checked.file?.index ?? null) ?? asked.get(null);
      if (!earlier || failsAlike(checked.message, earlier.rules)) continue;
      rows.push(earlier.id);
      await recorder.add(checked);
    }
    const recorded = await recorder.finish();
    const replaced = { from: "reprocessing", to: "reprocessed", event: "reprocessed" } as const;
    await resolveRejections(tx, id, { ...replaced, at, rows });
    await resolveRejections(tx, id, { ...STILL_REJECTED, at });
    await planNextSteps(tx, arrived, recorded, at);
  });
}

function failsAlike({ findings }: Message, rules: string[]): boolean {
  return (
    hasErrors(findings) && [...new Set(findings.map(({ rule }) => rule))].join() === rules.join()
  );
}
