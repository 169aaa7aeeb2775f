import {
  completeStatement,
  type Db,
  entriesOf,
  insertStatement,
  insertStatementRecords,
  insuredOf,
  isRegisterFilled,
  partnersOfBook,
  peopleToSettle,
  recordsOfYear,
  type Statement,
  statementRecordsOf,
  statementsOf,
} from "@weibel/ledger";
import {
  confirmedBy,
  decreesOf,
  fault,
  isInForce,
  monthOf,
  type RuleFault,
  spelled,
  statementRecords,
  toFrancs,
  totalOf,
  zurichDay,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { refusal, sendingFindings } from "../../refusal.js";
import {
  type ActingBook,
  actingBook,
  type Changing,
  checkPartner,
  inBook,
  refuseIfAny,
} from "../books.js";
import { type List, type ListResult, sendList } from "../lists/send-list.js";
import { readOption } from "../options.js";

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
  if (!/^\d{4}$/.test(year))
    throw refusal("rp.statement-year", "year", "Give a year such as 2026.");
  const today = zurichDay(gateway.clock.now());
  const closingDay = readOption("closingDay", spelled.day, request.closingDay ?? `${year}-12-31`);
  if (!closingDay.startsWith(year)) {
    throw refusal("rp.statement-year", "closingDay", "Give a day in the statement's year.");
  }
  if (closingDay > today && !request.dryRun) {
    const advice = `The books close on ${closingDay}. Until then, a dry run shows the total so far.`;
    throw refusal("rp.statement-year", "year", advice);
  }
  refuseIfAny(to.flatMap((id) => [...checkPartner(book, id, "to")]));

  return inBook(gateway, book, request, async (tx) => {
    if (!(await isRegisterFilled(tx, book))) {
      throw refusal(
        "rp.register-empty",
        "",
        "Fill the register with weibel rp import-insured first.",
      );
    }
    const lists: ListResult["lists"] = [];
    const warnings: RuleFault[] = [];
    for (const partnerId of new Set(to.length > 0 ? to : await partnersOfBook(tx, book))) {
      const earlier = await statementsOf(tx, book, partnerId);
      const sent = earlier.find((other) => other.year === year && other.messageId);
      if (sent) {
        const { messageId, records, total } = sent;
        lists.push({ recipientId: partnerId, state: "repeated", messageId, records, total });
        continue;
      }
      const last = earlier.at(-1);
      if (last && last.year >= year) {
        const advice = `${partnerId} is billed through ${last.year}. Corrections go into the next statement.`;
        throw refusal("rp.statement-year", "year", advice);
      }
      const statement = await insertStatement(tx, book, partnerId, year);
      const settlement = { statement, earlier, closingDay };
      const { years, total, unregistered } = await settle(tx, book, settlement);
      if (unregistered > 0) {
        const advice = `The register lacks ${unregistered} of the people with a decree from ${partnerId}, so nothing is billed for them. Import them.`;
        warnings.push(fault("rp.unregistered", "", advice));
      }
      const list = listOf(tx, statement, years, today);
      const { messageRow, ...result } = await sendList(gateway, tx, book, list, request);
      await completeStatement(tx, { ...statement, ...result, messageRow, total });
      lists.push({ ...result, total });
    }
    return { ok: true, lists, findings: sendingFindings(warnings) };
  });
}

interface Settlement {
  statement: Statement;
  earlier: Statement[];
  closingDay: string;
}

/** Works out and stores everyone's records. The message wants them by year, so it is written afterwards. */
async function settle(tx: Db, book: ActingBook, { statement, earlier, closingDay }: Settlement) {
  const { partnerId } = statement;
  const earlierIds = earlier.map(({ id }) => id);
  const years = new Set<string>();
  let total = 0n;
  let unregistered = 0;
  for await (const page of peopleToSettle(tx, book, partnerId, [])) {
    const vns = page.map(({ vn }) => vn);
    const entries = await entriesOf(tx, book, vns);
    const register = await insuredOf(tx, book, vns, closingDay);
    const billed = await statementRecordsOf(tx, earlierIds, vns);
    const accounts = vns.map((vn) => ({
      decrees: decreesOf(entries.get(vn) ?? [], confirmedBy(closingDay)).filter(
        (decree) => decree.partnerId === partnerId,
      ),
      insured: register.get(vn),
      earlierRecords: billed.get(vn) ?? [],
      lastMonth: monthOf(closingDay),
    }));
    unregistered += accounts.filter((a) => !a.insured && a.decrees.some(isInForce)).length;
    const records = accounts.flatMap(statementRecords);
    await insertStatementRecords(tx, statement.id, records);
    for (const { year } of records) years.add(year);
    total += totalOf(records);
  }
  return { years: [...years].sort(), total: toFrancs(total), unregistered };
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
