import {
  findPackage,
  lineUp,
  lockPackage,
  markLinedUp,
  openBook,
  removeDeadlines,
  testMarksOf,
  writePosted,
} from "@weibel/ledger";
import { findAnySubtype, zurichDay } from "@weibel/rules";
import { currentTraceparent, findParticipant, type Gateway } from "@weibel/runtime";
import { deadlineEvent } from "./deadlines.js";

/**
 * Puts a bundle's messages in line for the next run. Deadlines do not wait for that: those of
 * its requests start now, and those that it answers end.
 */
export async function lineUpPackage({ ledger, config, clock }: Gateway, packageId: string) {
  const record = await findPackage(ledger.db, packageId);
  const participant = findParticipant(config, record?.participantId ?? null);
  const isForInsurer = findAnySubtype(record?.messageType ?? "")?.recipients.includes("insurer");
  const role = isForInsurer ? "insurer" : "rp-agency";
  if (!record || !participant?.roles.includes(role)) return;
  const books = await Promise.all(
    (await testMarksOf(ledger.db, packageId)).map((test) =>
      openBook(ledger.db, { participantId: participant.id, role, test }),
    ),
  );
  await ledger.transaction(async (tx) => {
    await lockPackage(tx, packageId);
    const afterRow = await markLinedUp(tx, packageId);
    for (const book of books) {
      const answered = await lineUp(tx, book, {
        packageId,
        day: zurichDay(record.createdAt),
        afterRow,
      });
      const events = (await removeDeadlines(tx, answered)).map((row) =>
        deadlineEvent("cleared", row),
      );
      const occasion = { at: clock.now(), traceparent: currentTraceparent() };
      await writePosted(tx, book, { events }, occasion);
    }
  });
}
