import {
  bundleFailed,
  bundleSent,
  clearAnswered,
  lockPackage,
  type PackageState,
  receiptsOf,
  transmissionsOf,
} from "@weibel/ledger";
import { meaningOfReceipt, zurichDay } from "@weibel/rules";
import { currentTraceparent, type Gateway } from "@weibel/runtime";
import { booksFor, inBook } from "../books/books.js";
import { announceChanges } from "./announce-changes.js";
import { takeBackGivenUp } from "./given-up.js";

/** Brings the books in line with what has become of one of our bundles. */
export async function followBundle(gateway: Gateway, packageId: string): Promise<void> {
  if ((await moveDeadlines(gateway, packageId)) !== "dismissed") return;
  for (const book of await booksFor(gateway, {})) {
    await inBook(gateway, book, {}, (tx) => takeBackGivenUp(gateway, tx, book));
  }
}

function moveDeadlines(gateway: Gateway, packageId: string): Promise<PackageState | undefined> {
  return gateway.ledger.transaction(async (tx) => {
    const state = (await lockPackage(tx, packageId))?.state;
    if (state === "failed" || state === "dismissed") {
      const changed = await bundleFailed(tx, packageId);
      await announceChanges(
        gateway,
        tx,
        "reopened",
        changed.filter((d) => d.direction === "owed"),
      );
      await announceChanges(
        gateway,
        tx,
        "suspended",
        changed.filter((d) => d.direction === "awaited"),
      );
    } else if (state === "sent" || state === "arrived") {
      const receipts = await receiptsOf(tx, packageId);
      const arrival = receipts.find(
        ({ statusCode }) => meaningOfReceipt(statusCode).kind === "arrived",
      );
      // Until the receipt gives the day of arrival, the day of sending stands in for it.
      const writtenAt = (await transmissionsOf(tx, packageId)).findLast(
        (t) => t.writtenAt,
      )?.writtenAt;
      const day = zurichDay(arrival?.eventDate ?? writtenAt ?? gateway.clock.now());
      await clearAnswered(tx, packageId, {
        at: gateway.clock.now(),
        traceparent: currentTraceparent(),
      });
      await bundleSent(tx, packageId, day, state === "arrived");
    }
    return state;
  });
}
