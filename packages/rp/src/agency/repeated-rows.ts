import { isDeepStrictEqual } from "node:util";
import type { Accounts, StoredEntry } from "@weibel/ledger";
import { doubtRepeat, fault, isRepeat, type pv, subjectOf } from "@weibel/rules";
import { words } from "@weibel/words";
import type { Importing } from "../books/ahv-numbers.js";
import { type Amendment, amend, lockAndLocate } from "../books/corrections.js";

export interface Repeat {
  row: number;
  decree: pv.Decree;
  recipientId: string;
}

/** As JSON has it, without keys that have no value. */
const plain = (person: pv.Person): unknown => JSON.parse(JSON.stringify(person));

/**
 * A row that repeats a decree may correct its person, which takes effect if the decree still waits.
 * Gives how many rows have done so.
 */
export async function reviewRepeats(
  work: Importing,
  accounts: Accounts,
  repeats: readonly Repeat[],
): Promise<number> {
  const { table } = work;
  const entriesOf = ({ decree }: Repeat) =>
    accounts.entriesOf(decree.person.vn).filter((e) => subjectOf(e).decreeId === decree.decreeId);
  const { isUnsent, bundleOf } = await lockAndLocate(work, repeats.flatMap(entriesOf));
  const amendments = new Map<StoredEntry, Amendment[]>();
  for (const repeat of repeats) {
    const { row, decree, recipientId } = repeat;
    const issued = entriesOf(repeat).find((entry) => isRepeat(decree, recipientId, [entry]));
    if (!issued) continue;
    table.report(row, doubtRepeat(issued, accounts.entriesOf(issued.vn)));
    const bundle = bundleOf(issued);
    if (bundle?.state === "failed" || bundle?.state === "dismissed") {
      const advice =
        bundle.state === "failed"
          ? words.rpDecrees.bundleFailed({ packageId: bundle.packageId })
          : words.rpDecrees.bundleDismissed({ packageId: bundle.packageId });
      table.reportOnce(row, fault("rp.bundle-failed", "decreeId", advice));
    }
    const person = { ...decree.person, vn: issued.vn };
    if (isDeepStrictEqual(plain(person), plain(subjectOf(issued).person))) continue;
    if (isUnsent(issued)) {
      amendments.set(
        issued,
        entriesOf(repeat)
          .filter(isUnsent)
          .flatMap((e) => naming(person, e)),
      );
    } else {
      table.reportOnce(row, fault("rp.sent-already", "decreeId", words.rpDecrees.sentAlready));
    }
  }
  await amend(work, [...amendments.values()].flat());
  return amendments.size;
}

function naming(person: pv.Person, entry: StoredEntry): Amendment[] {
  const { kind, content } = entry;
  if (kind === "decree") return [{ entry, kind, content: { ...content, person } }];
  if (kind !== "stop") return [];
  return [{ entry, kind, content: { ...content, decree: { ...content.decree, person } } }];
}
