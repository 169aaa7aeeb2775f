import { PersonSorter, partnersOn, peopleWithPartner, readAccounts } from "@weibel/ledger";
import {
  type Comparison,
  compareCover,
  compareDecrees,
  decreesOf,
  type Entry,
  knownOn,
  monthOf,
  pv,
  pvContents,
  rpTypes,
  subjectOf,
  zurichDay,
} from "@weibel/rules";
import type { z } from "zod";
import { compareWithStatement } from "../agency/check-bill.js";
import { type ReceivedList, receivedRecords } from "./received-list.js";

// Agency and insurer each keep their own books, and a lost message makes them drift apart unseen. A
// received inventory or statement shows the other side's. It is compared with ours as they stood on
// its reference day, so that later changes do not count as differences. Lists are too big for
// memory, so PostgreSQL brings each person's records together.

export interface PersonCompared {
  person: pv.Person | undefined;
  comparisons: Comparison[];
}

/** Everyone who is in a received list or should be, a page at a time. */
export function compareList(list: ReceivedList): AsyncGenerator<PersonCompared[]> {
  const { messageType, body } = list.message;
  if (messageType === rpTypes.statement.messageType) return compareWithStatement(list);
  const frame = pvContents.decreeInventory.parse(
    body?.content.decreeInventory ?? body?.content.insuranceInventory,
  );
  const period = { beginMonth: monthOf(frame.beginDate), endMonth: monthOf(frame.endDate) };
  const day = frame.inventoryDate;
  // The list's sender answers for those whom it had succeeded when the list came.
  const readOn = zurichDay(list.message.createdAt);
  if (messageType === rpTypes.insuranceInventory.messageType) {
    return compareWithInventory(
      list,
      readOn,
      pv.insuranceQueryResult,
      (entries, theirs, insurerId) => {
        const contracts = theirs.map(({ insuranceData }) => insuranceData);
        return compareCover(decreesOf(entries, knownOn(day)), contracts, { insurerId, period });
      },
    );
  }
  return compareWithInventory(
    list,
    readOn,
    pvContents.decreeInventoryElement,
    (entries, theirs, agencyId) => {
      // What the agency had sent by its reference day, whenever we came to answer it.
      const counts = (entry: Entry) =>
        entry.partnerId === agencyId && entry.outcome === "confirmed" && entry.datedOn <= day;
      return compareDecrees(decreesOf(entries, counts), theirs, period);
    },
  );
}

async function* compareWithInventory<Listed extends { person: pv.Person }>(
  { gateway, tx, book, message }: ReceivedList,
  readOn: string,
  schema: z.ZodType<Listed>,
  compare: (entries: Entry[], theirs: Listed[], senderId: string) => Comparison[],
) {
  const partners = await partnersOn(tx, book, readOn);
  const sorter = await PersonSorter.create<Listed>(tx, book);
  for await (const page of receivedRecords(gateway, tx, message, schema)) {
    await sorter.add(page.map((item) => ({ vn: item.person.vn, item })));
  }
  for await (const people of sorter.people(
    peopleWithPartner(book, partners.idsOf(message.partnerId)),
  )) {
    const { entriesOf } = await readAccounts(
      tx,
      book,
      people.map(({ vn }) => vn),
      readOn,
    );
    yield people.map(({ vn, items }) => {
      const last = entriesOf(vn).at(-1);
      return {
        person: last ? subjectOf(last).person : items[0]?.person,
        comparisons: compare(entriesOf(vn), items, partners.present(message.partnerId)),
      };
    });
  }
}
