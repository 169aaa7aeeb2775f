import { xs } from "@weibel/codec";
import { closeReactionsTo, peopleUnderDecree } from "@weibel/ledger";
import { sendingFindings } from "@weibel/operations";
import {
  checkStop,
  decreesOf,
  fault,
  findingSchema,
  isInForce,
  LEGACY,
  type LedgerDecree,
  spelled,
  stopOf,
  stopRows,
  unknownDecree,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import {
  actingBook,
  type Changing,
  type Correcting,
  fullName,
  refuseIfAny,
} from "../books/books.js";
import { inJournal, journalId } from "../books/journal.js";
import { Postings } from "../books/postings.js";
import { readAhvNumber, readOption } from "../requests/options.js";
import { type ImportRequest, TableImport } from "../requests/table-import.js";

export const stopResultSchema = z.object({
  ok: z.literal(true),
  stops: z
    .array(
      z.object({
        vn: z.string(),
        name: z.string(),
        recipientId: z.string(),
        stopMonth: z.string(),
        messageId: z.string().nullable(),
      }),
    )
    .describe("Empty if the decree ends there already"),
  stopped: z.number().int(),
  journalId,
  findings: z.array(findingSchema).describe("Warnings"),
});

export interface StopRequest extends Changing {
  decreeId: string;
  /** One person. Without it, everyone under the decree id. */
  vn?: string | undefined;
  /** The last month that stays. Without it, the decree is annulled. */
  stopMonth?: string | undefined;
}

/** Shortens or annuls a decree, with one stop for each person (§3.2.2). */
export async function stopDecree(
  gateway: Gateway,
  request: StopRequest,
): Promise<z.output<typeof stopResultSchema>> {
  const book = await actingBook(gateway, request, ["rp-agency"]);
  const { decreeId, vn, stopMonth } = request;
  const wanted = {
    decreeId,
    vn: vn === undefined ? undefined : readAhvNumber(vn),
    stopMonth:
      stopMonth === undefined
        ? undefined
        : readOption("stopMonth", spelled.month("end"), stopMonth),
  };
  return inJournal(gateway, book, { ...request, kind: "stop" }, async (tx, line) => {
    const [outcome] = await issueStops(gateway, { tx, book, line }, [wanted]);
    const { faults = [], doubts = [], stops = [] } = outcome ?? {};
    refuseIfAny(faults);
    const findings = sendingFindings(doubts);
    return [{ ok: true as const, stops, stopped: stops.length, findings }, stops.length];
  });
}

export const stopsResultSchema = z.object({
  ok: z.literal(true),
  rows: z.number().int(),
  stopped: z.number().int().describe("Stops that wait for the next batch"),
  unchanged: z.number().int().describe("Rows whose decree ends there already"),
  journalId,
  findings: z.array(findingSchema).describe("Warnings"),
});

/** Does what `stopDecree` does for each row of a table, all or none. */
export async function importStops(
  gateway: Gateway,
  request: ImportRequest,
): Promise<z.output<typeof stopsResultSchema>> {
  const book = await actingBook(gateway, request, ["rp-agency"]);
  const table = new TableImport(gateway);
  const counts = { stopped: 0, unchanged: 0 };
  return inJournal(gateway, book, { ...request, kind: "stop" }, async (tx, line) => {
    for await (const page of table.pages(request, stopRows)) {
      const outcomes = await issueStops(
        gateway,
        { tx, book, line },
        page.map(({ value }) => value),
      );
      for (const [index, { faults, doubts, stops }] of outcomes.entries()) {
        table.report(page[index]?.row, [...faults, ...doubts]);
        counts.stopped += stops.length;
        if (stops.length === 0) counts.unchanged += 1;
      }
    }
    return [
      { ok: true as const, rows: table.rows, ...counts, findings: table.conclude() },
      counts.stopped,
    ];
  });
}

type WantedStop = Pick<StopRequest, "decreeId" | "vn" | "stopMonth">;

/** Gives, for each that is wanted, its stops or what speaks against them. */
export async function issueStops(
  gateway: Gateway,
  { tx, book, line }: Correcting,
  wantedStops: WantedStop[],
) {
  const people = new Map<WantedStop, string[]>();
  for (const wanted of wantedStops) {
    const { decreeId, vn } = wanted;
    const isForAll = vn === undefined && decreeId !== LEGACY;
    people.set(wanted, isForAll ? await peopleUnderDecree(tx, book, decreeId) : vn ? [vn] : []);
  }
  const postings = await Postings.open(gateway, tx, book, [...people.values()].flat(), line);
  const { numbers } = postings.accounts;
  const now = xs.formatDateTime(gateway.clock.now());
  const outcomes = [];
  const affected = [];
  for (const [wanted, vns] of people) {
    const decrees = [...new Set(vns.map((vn) => numbers.first(vn)))].flatMap((vn) =>
      decreesOf(postings.entriesOf(vn)),
    );
    const { shortening, faults } = planStops(wanted, decrees, now);
    const stops = [];
    for (const { partnerId, ...content } of faults.length > 0 ? [] : shortening) {
      const { messageId } = await postings.initiate(partnerId, { kind: "stop", content });
      const { person, beginMonth, endMonth } = content.decree;
      affected.push(...numbers.of(person.vn).map((vn) => ({ vn, beginMonth, endMonth })));
      stops.push({
        vn: person.vn,
        name: fullName(person),
        recipientId: partnerId,
        stopMonth: content.stopMonth,
        messageId,
      });
    }
    // §3.2.3 annuls in this way, but whoever names a month expects some to stay.
    const annulled = shortening.find(({ stopMonth, decree }) => stopMonth < decree.beginMonth);
    const month = wanted.stopMonth && annulled?.decree.beginMonth;
    const doubts = month ? [fault("rp.annuls", "stopMonth", words.rpDoubts.annuls({ month }))] : [];
    outcomes.push({ faults, doubts, stops });
  }
  await postings.write();
  await closeReactionsTo(tx, book, affected, line);
  return outcomes;
}

function planStops({ decreeId, vn, stopMonth }: WantedStop, decrees: LedgerDecree[], now: string) {
  const planned = decrees
    .filter((decree) => decree.decreeId === decreeId)
    .map((decree) => ({ partnerId: decree.partnerId, ...stopOf(decree, stopMonth) }));
  if (planned.length === 0) {
    return { shortening: [], faults: [unknownDecree(decreeId, vn)] };
  }
  // A family member whose decree ends earlier is no obstacle, but a stop that fits nobody is.
  const shortening = planned.filter(
    (stop) => isInForce(stop.decree) && stop.stopMonth < stop.decree.endMonth,
  );
  const fits =
    shortening.length > 0 ||
    planned.some(
      ({ stopMonth, decree }) => stopMonth === decree.endMonth || stopMonth < decree.beginMonth,
    );
  const checked = fits ? shortening : planned.slice(0, 1);
  return { shortening, faults: checked.flatMap((stop) => [...checkStop(stop, now)]) };
}
