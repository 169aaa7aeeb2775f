import {
  assignAnswers,
  type Db,
  entriesWithPartner,
  findMessage,
  insertBundle,
  PersonSorter,
  partnersOn,
  readRegister,
  registerOn,
  type Waiting,
  writePosted,
} from "@weibel/ledger";
import {
  contractOn,
  contractsWithin,
  decreesOf,
  overlap,
  type PremiumQuery,
  parseAccepted,
  premiumRecord,
  pv,
  pvContents,
  reasonAgainstYear,
  zurichDay,
} from "@weibel/rules";
import { currentTraceparent, type Gateway, OperatorError } from "@weibel/runtime";
import { words } from "@weibel/words";
import { type ActingBook, cantonOf } from "../books/books.js";
import { receivedRecords } from "../lists/received-list.js";
import { type List, sendList } from "../lists/send-list.js";

/** Answers a premium query from the register, with one list that belongs to this run. */
export async function answerPremiumQuery(
  gateway: Gateway,
  tx: Db,
  book: ActingBook,
  waiting: Waiting,
  runId: string,
): Promise<void> {
  const { partnerId, messageId, messageRow, body } = waiting;
  const at = gateway.clock.now();
  const today = zurichDay(at);
  const query = parseAccepted(pvContents.premiumQuery, body.content.premiumQuery);
  const { year, specificSelectionBoolean: isListed } = query;
  const agencyId = (await partnersOn(tx, book, today)).present(partnerId);
  const canton = cantonOf(gateway.config, agencyId);
  const isAsAgreed = isListed ? Number(body.recordCount ?? 0) > 0 : canton !== undefined;
  const queryRejectReason = reasonAgainstYear(year, today) ?? (isAsAgreed ? undefined : "3");

  async function* records() {
    if (queryRejectReason) return;
    const people = isListed
      ? listedPeople(gateway, tx, messageRow)
      : peopleOfAgency(tx, book, { agencyId, canton, today }, query);
    for await (const page of people) {
      const register = await readRegister(
        tx,
        book,
        page.map(({ vn }) => vn),
      );
      yield page.map((person) => premiumRecord(person, register.get(person.vn), { year, today }));
    }
  }
  const wrap = <Records>(premiumInsuredPerson: Records) => ({ premiumInsuredPerson });
  const list: List = {
    ...{ kind: "premiumQueryResult", partnerId, answers: waiting },
    frame: { inventoryDate: today, year, ...(queryRejectReason && { queryRejectReason }) },
    body: (stream) => wrap(stream(records(), wrap)),
  };
  const { sent } = await sendList(gateway, tx, book, list, {});
  // A list is a package of its own, under its message's id.
  if (sent.messageId) {
    await insertBundle(tx, { packageId: sent.messageId, runId, messages: 1 });
    await assignAnswers(tx, sent.messageId, [messageRow]);
  }
  const detail = { senderId: partnerId, messageId, contracts: String(sent.records) };
  const event = { type: "rp.query-answered", messageRow, detail } as const;
  const posted = { events: [event], applied: [waiting] };
  await writePosted(tx, book, posted, { at, traceparent: currentTraceparent() });
}

async function* listedPeople(gateway: Gateway, tx: Db, messageRow: string) {
  const message = await findMessage(tx, messageRow);
  if (!message) throw new OperatorError(words.rpFailures.noQuery);
  yield* receivedRecords(gateway, tx, message, pv.person);
}

/** Those insured in its canton today or in that year, and those with its decree in that year or the one before. */
async function* peopleOfAgency(
  tx: Db,
  book: ActingBook,
  { agencyId, canton, today }: { agencyId: string; canton: string | undefined; today: string },
  { year }: PremiumQuery,
) {
  const sorter = await PersonSorter.create<pv.Person>(tx, book);
  const add = (people: pv.Person[]) => sorter.add(people.map((item) => ({ vn: item.vn, item })));
  const days = { begin: `${year}-01-01`, end: `${year}-12-31` };
  for await (const page of registerOn(tx, book, today)) {
    const insured = page.filter(
      (each) =>
        each.canton === canton && (contractOn(each, today) || contractsWithin(each, days)[0]),
    );
    await add(insured.map(({ person }) => person));
  }
  const months = { beginMonth: `${Number(year) - 1}-01`, endMonth: `${year}-12` };
  for await (const page of entriesWithPartner(tx, book, agencyId, today)) {
    await add(
      page.flatMap(
        (entries) => decreesOf(entries).findLast((d) => overlap(d, months))?.person ?? [],
      ),
    );
  }
  for await (const page of sorter.people()) yield page.flatMap(({ items }) => items[0] ?? []);
}
