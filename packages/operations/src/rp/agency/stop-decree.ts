import { xs } from "@weibel/codec";
import { closeReactionsTo, peopleUnderDecree } from "@weibel/ledger";
import { checkStop, decreesOf, isInForce, LEGACY, spelled, stopOf } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { refusal } from "../../refusal.js";
import { actingBook, type Changing, inBook, refuseIfAny } from "../books.js";
import { readAhvNumber, readOption } from "../options.js";
import { Postings } from "../postings.js";

export const stopResultSchema = z.object({
  ok: z.literal(true),
  stops: z
    .array(
      z.object({
        vn: z.string(),
        recipientId: z.string(),
        stopMonth: z.string(),
        messageId: z.string().nullable(),
      }),
    )
    .describe("Empty if the decree ends there already"),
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
  const lastMonth =
    stopMonth === undefined ? undefined : readOption("stopMonth", spelled.month("end"), stopMonth);
  if (decreeId === LEGACY && vn === undefined) {
    throw refusal("rp.decree-unknown", "vn", "Many people have decree id 0. Give the AHV number.");
  }
  return inBook(gateway, book, request, async (tx) => {
    const vns =
      vn === undefined ? await peopleUnderDecree(tx, book, decreeId) : [readAhvNumber(vn)];
    const postings = await new Postings(gateway, tx, book).load(vns);
    const planned = vns
      .flatMap((person) => decreesOf(postings.entriesOf(person)))
      .filter((decree) => decree.decreeId === decreeId)
      .map((decree) => ({ partnerId: decree.partnerId, ...stopOf(decree, lastMonth) }));
    if (planned.length === 0) {
      const advice = "The ledger has no such decree, or the insurer has rejected it.";
      throw refusal("rp.decree-unknown", "decreeId", advice);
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
    const now = xs.formatDateTime(gateway.clock.now());
    refuseIfAny(
      (fits ? shortening : planned.slice(0, 1)).flatMap((stop) => [...checkStop(stop, now)]),
    );

    const stops = [];
    for (const { partnerId, ...content } of shortening) {
      const { messageId } = await postings.initiate(partnerId, { kind: "stop", content });
      const { person, beginMonth, endMonth } = content.decree;
      await closeReactionsTo(
        tx,
        book,
        [{ vn: person.vn, beginMonth, endMonth }],
        gateway.clock.now(),
      );
      stops.push({
        vn: person.vn,
        recipientId: partnerId,
        stopMonth: content.stopMonth,
        messageId,
      });
    }
    await postings.write();
    return { ok: true, stops };
  });
}
