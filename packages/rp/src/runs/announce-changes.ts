import { type Db, type Deadline, findBook, writePosted } from "@weibel/ledger";
import { currentTraceparent, type Gateway } from "@weibel/runtime";
import { type DeadlineChange, deadlineEvent } from "./deadlines.js";

export async function announceChanges(
  { clock }: Gateway,
  tx: Db,
  change: DeadlineChange,
  deadlines: Deadline[],
) {
  for (const bookId of new Set(deadlines.map((deadline) => deadline.bookId))) {
    const events = deadlines
      .filter((d) => d.bookId === bookId)
      .map((d) => deadlineEvent(change, d));
    const occasion = { at: clock.now(), traceparent: currentTraceparent() };
    await writePosted(tx, await findBook(tx, bookId), { events }, occasion);
  }
}
