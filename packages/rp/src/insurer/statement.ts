import {
  completeStatement,
  type Db,
  insertStatement,
  insertStatementRecords,
  isRegisterFilled,
  partnersOfBook,
  partnersOn,
  peopleToSettle,
  readAccounts,
  readRegister,
  readStatementRecords,
  recordsOfYear,
  type Statement,
  statementsOf,
} from "@weibel/ledger";
import { refusal } from "@weibel/operations";
import {
  confirmedBy,
  decreesOf,
  type Entry,
  FindingList,
  fault,
  formatAhvNumber,
  isInForce,
  type LedgerDecree,
  later,
  monthOf,
  type RuleFault,
  settleAccount,
  spelled,
  toFrancs,
  totalOf,
  zurichDay,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import {
  type ActingBook,
  actingBook,
  type Changing,
  checkPartner,
  inBook,
  refuseIfAny,
} from "../books/books.js";
import { type List, type ListResult, sendList } from "../lists/send-list.js";
import { readOption } from "../requests/options.js";
import { takeBackGivenUp } from "../runs/given-up.js";
import { billedBy } from "../taking-over/taken-over.js";

// Once a year an insurer bills each canton for the reductions that it has granted. Decrees and
// premiums change after the fact, so a statement also corrects earlier years. For that, every
// record that was billed is stored, and the next statement bills the difference.

export interface StatementRequest extends Changing {
  year: string;
  /** Without any, every agency in the ledger. */
  to?: string[] | undefined;
  /** The last day of business, after a merger or a takeover. Otherwise 31 December. */
  closingDay?: string | undefined;
}

/** Bills each agency for a year, and corrects earlier years (§3.2.9, §3.9). */
export async function sendStatement(
  gateway: Gateway,
  request: StatementRequest,
): Promise<ListResult> {
  const book = await actingBook(gateway, request, ["insurer"]);
  const { year, to = [] } = request;
  if (!/^\d{4}$/.test(year)) throw refusal("rp.statement-year", "year", words.rpLists.noYear);
  const today = zurichDay(gateway.clock.now());
  const closingDay = readOption("closingDay", spelled.day, request.closingDay ?? `${year}-12-31`);
  if (!closingDay.startsWith(year)) {
    throw refusal("rp.statement-year", "closingDay", words.rpLists.closingDay);
  }
  if (closingDay > today && !request.dryRun) {
    const advice = words.rpLists.notClosed({ day: closingDay });
    throw refusal("rp.statement-year", "year", advice);
  }
  refuseIfAny(to.flatMap((id) => [...checkPartner(book, id, "to")]));

  return inBook(gateway, book, request, async (tx) => {
    if (!(await isRegisterFilled(tx, book))) {
      throw refusal("rp.register-empty", "", words.rpRegister.empty);
    }
    await takeBackGivenUp(gateway, tx, book);
    const partners = await partnersOn(tx, book, today);
    const recipients = to.length > 0 ? to : await partnersOfBook(tx, book, today);
    const lists: ListResult["lists"] = [];
    const warnings = new FindingList("sending", gateway.config.limits.findings);
    for (const partnerId of new Set(recipients.map((id) => partners.present(id)))) {
      const ids = partners.idsOf(partnerId);
      const earlier = await statementsOf(tx, book, ids);
      // After a statement that closed within its year, the rest of that year is still to be billed.
      const covering = earlier.filter((other) => other.closingDay >= closingDay);
      const sent = covering.find((other) => other.year === year && other.messageId);
      if (sent) {
        const { messageId, records, total } = sent;
        lists.push({ recipientId: partnerId, state: "repeated", messageId, records, total });
        continue;
      }
      // What an absorbed insurer has billed does not close our own year.
      const last = covering.findLast(
        ({ basis, covers }) => basis === null || basis === "assumed" || covers.length > 0,
      );
      if (last) {
        const advice = words.rpLists.billedAlready({ partnerId, year: last.year });
        throw refusal("rp.statement-year", "year", advice);
      }
      const statement = await insertStatement(tx, book, { partnerId, year, closingDay });
      const { years, total } = await settle(tx, book, { statement, earlier, ids, today, warnings });
      const list = listOf(tx, statement, years, today);
      const { sent: result, messageRow } = await sendList(gateway, tx, book, list, request);
      await completeStatement(tx, { ...statement, ...result, messageRow, total });
      lists.push({ ...result, total });
    }
    return { ok: true, lists, findings: warnings.toArray() };
  });
}

interface Settlement {
  statement: Statement;
  earlier: Statement[];
  /** All ids that the agency has had. */
  ids: string[];
  today: string;
  warnings: FindingList;
}

/** Works out and stores everyone's records. The message wants them by year, so it is written afterwards. */
async function settle(tx: Db, book: ActingBook, settlement: Settlement) {
  const { statement, earlier, ids, today, warnings } = settlement;
  const { partnerId, closingDay } = statement;
  const years = new Set<string>();
  let total = 0n;
  let unregistered = 0;
  for await (const page of peopleToSettle(
    tx,
    book,
    ids,
    earlier.filter(({ basis }) => basis),
  )) {
    const vns = page.map(({ vn }) => vn);
    const { entriesOf, numbers } = await readAccounts(tx, book, vns, today);
    const register = await readRegister(tx, book, vns, closingDay);
    const recordsIn = await readStatementRecords(tx, earlier, numbers, vns);
    const records = vns.flatMap((vn) => {
      const { record: insured, knownOn = closingDay } = register.versionUnder(numbers.of(vn)) ?? {};
      // A correction of the register counts after the closing day too, and so do its mutations.
      const counts = (entry: Entry) =>
        entry.partnerId === partnerId &&
        confirmedBy(entry.kind === "mutation" ? later(closingDay, knownOn) : closingDay)(entry);
      const decrees = decreesOf(entriesOf(vn), counts);
      const earlierRecords = billedBy(earlier, (each) => recordsIn(vn, each));
      if (!insured && decrees.some(isInForce)) unregistered += 1;
      const account = settleAccount({
        decrees,
        insured,
        earlierRecords,
        lastMonth: monthOf(closingDay),
      });
      warnings.add(unknownPremiums(account.withoutPremium), undefined);
      return account.records;
    });
    await insertStatementRecords(tx, statement.id, records);
    for (const { year } of records) years.add(year);
    total += totalOf(records);
  }
  if (unregistered > 0) {
    const advice = words.rpLists.unregistered({ count: unregistered, partnerId });
    warnings.add([fault("rp.unregistered", "", advice)], undefined);
  }
  return { years: [...years].sort(), total: toFrancs(total) };
}

function unknownPremiums(months: { decree: LedgerDecree; month: string }[]): RuleFault[] {
  return [...new Set(months.map(({ decree }) => decree))].map((decree) => {
    const own = months.filter((each) => each.decree === decree).map(({ month }) => month);
    const effect = decree.limitation ? words.rpLists.notBilled : words.rpLists.billedWithoutPremium;
    const advice = effect({ beginMonth: own[0] ?? "", endMonth: own.at(-1) ?? "" });
    return fault(
      "rp.premium-unknown",
      `${formatAhvNumber(decree.person.vn)}, decree ${decree.decreeId}`,
      advice,
    );
  });
}

function listOf(
  tx: Db,
  { id, partnerId, year: statementYear }: Statement,
  years: string[],
  today: string,
): List {
  return {
    kind: "statement",
    partnerId,
    frame: { statementDate: today, statementYear },
    body: (stream) => ({
      statementContributionYear: years.map((year) => ({
        year,
        statementPerson: stream(recordsOfYear(tx, id, year), (statementPerson) => ({
          statementContributionYear: [{ year, statementPerson }],
        })),
      })),
    }),
  };
}
