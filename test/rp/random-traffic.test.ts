import { reconcile, sendStatement, stopDecree, timelineOf } from "@weibel/rp";
import { addMonths, monthsFrom, toCentimes } from "@weibel/rules";
import { DAY } from "@weibel/runtime";
import fc from "fast-check";
import { expect, test } from "vitest";
import { refusedFor } from "../support/network.js";
import {
  answersAt,
  decree,
  exchange,
  insure,
  insured,
  issue,
  noticesOf,
  vnOf,
} from "../support/rp.js";

const PEOPLE = [...Array(12).keys()];
const PREMIUM = 120;
const STRANGER = 0;

const act = fc.record({
  kind: fc.constantFrom("issue", "replace", "replace", "stop", "annul", "repeat"),
  person: fc.constantFrom(...PEOPLE),
  begin: fc.integer({ min: 0, max: 26 }),
  length: fc.integer({ min: 0, max: 14 }),
  amount: fc.constantFrom("50.05", "119.95", "180.00"),
  limitation: fc.boolean(),
});
const round = fc.record({
  acts: fc.array(act, { minLength: 25, maxLength: 25 }),
  copies: fc.constantFrom(1, 2),
  days: fc.constantFrom(0, 0, 150),
});

test.each([11, 12])(
  "random decrees, stops, repeats and reordered bundles leave both ledgers equal (seed %i)",
  async (seed) => {
    const net = await exchange("2026-02-01");
    const { agency, insurer, sedex, clock } = net;
    await insure(
      insurer,
      PEOPLE.filter((n) => n !== STRANGER).map((n) => insured(n, { premium: String(PREMIUM) })),
    );
    const issued = [];
    let billed = 0n;
    let billedYear = 2025;
    async function bill() {
      while (billedYear + 1 < clock.now().getUTCFullYear()) {
        const { lists } = await sendStatement(insurer.gateway, { year: String(++billedYear) });
        billed += toCentimes(lists[0].total);
      }
    }

    for (const [index, { acts, copies, days }] of fc
      .sample(round, { seed, numRuns: 6 })
      .entries()) {
      for (const { kind, person, begin, length, ...terms } of acts) {
        const month = addMonths("2025-01", begin);
        const earlier = issued.findLast((row) => row.person.vn === vnOf(person));
        const row =
          kind === "repeat" && earlier
            ? earlier
            : decree(person, `R${issued.length}`, month, addMonths(month, length), terms);
        const stop = {
          decreeId: earlier?.decreeId ?? "none",
          stopMonth: kind === "stop" ? month : undefined,
        };
        const isStop = kind === "stop" || kind === "annul";
        const outcome = await refusedFor(
          isStop
            ? stopDecree(agency.gateway, stop)
            : issue(agency, [row], { replace: kind === "replace" }),
        );
        expect([
          "not refused",
          ["rp.overlap"],
          ["rp.extension"],
          ["rp.decree-unknown"],
        ]).toContainEqual(outcome);
        if (!isStop) issued.push(row);
      }
      // The second bundle is always overtaken by the third.
      sedex.fate = () => ({ copies, delay: (index === 1 ? 150 : index === 2 ? 0 : days) * DAY });
      await net.roundTrip();
      clock.advance(100 * DAY);
      await bill();
    }
    sedex.fate = () => undefined;
    clock.advance(200 * DAY);
    await net.settle();
    await net.roundTrip();
    net.on("2030-01-02");
    await bill();
    await net.settle();

    let owed = 0n;
    for (const number of PEOPLE) {
      const [ours, theirs] = await Promise.all(
        [agency, insurer].map((site) => timelineOf(site.gateway, { vn: vnOf(number) })),
      );
      const terms = ({ decrees }) =>
        decrees
          .map(({ partnerId: _, ...rest }) => rest)
          .sort((a, b) => a.decreeId.localeCompare(b.decreeId));
      expect(terms(ours)).toEqual(terms(theirs));
      expect(ours.history.map(({ outcome }) => outcome)).not.toContain("awaited");
      // A decree that was replaced before its run is withdrawn, and never reaches the insurer.
      const sent = ours.history.filter(({ outcome }) => outcome !== "withdrawn");
      expect(theirs.history).toHaveLength(sent.length);
      const months = ours.decrees.flatMap((d) =>
        [...monthsFrom(d.beginMonth, d.endMonth)].map((month) => ({ ...d, month })),
      );
      expect(new Set(months.map(({ month }) => month)).size).toBe(months.length);
      for (const { amount, limitation } of months) {
        owed += limitation && Number(amount) > PREMIUM ? BigInt(PREMIUM * 100) : toCentimes(amount);
      }
    }
    expect(billed).toBe(owed);
    await net.run(agency);
    expect((await reconcile(agency.gateway, { write: async () => {} })).differences).toBe(0);

    // The traffic was rough enough to mean something.
    expect(owed).toBeGreaterThan(0n);
    expect((await noticesOf(insurer, "rp.out-of-sequence")).length).toBeGreaterThan(0);
    expect((await answersAt(agency)).map((answer) => answer.split(": ")[1])).toEqual(
      expect.arrayContaining(["confirmed", "1", "5", "6"]),
    );
  },
);
