import { listDeadlines, requestRun } from "@weibel/rp";
import { DAY } from "@weibel/runtime";
import { expect, test } from "vitest";
import { watchDueDates } from "../../workers/respond-within-14-days/src/watch-due-dates.js";
import { decree, exchange, insure, insured, issue, noticesOf } from "../support/rp.js";
import { offices } from "../support/samples.js";

const year = [decree(1, "A", "2026-01", "2026-12")];

/** The deadline events in the delivery folder, once two more timers have looked at the clock. */
async function changesAt(site) {
  await Promise.all(
    [1, 2].map(() => watchDueDates(site.gateway).turn(new AbortController().signal)),
  );
  await site.idle();
  return (await noticesOf(site, "deadline.")).map(({ type }) => type.replace("deadline.", ""));
}

test("14 days from arrival in Zurich: a warning, one flag, and cleared by the answer", async () => {
  const net = await exchange("2026-03-18");
  const { agency, insurer, sedex, clock } = net;
  sedex.fate = ({ messageType }) => ({ delay: messageType === "5201" ? DAY : 0 });
  await issue(agency, year);
  expect(await listDeadlines(agency.gateway)).toEqual([]);
  await net.run(agency);
  expect(await listDeadlines(agency.gateway)).toMatchObject([{ dueDate: "2026-04-01" }]);
  // It is the 20th in Zurich.
  clock.set("2026-03-19T23:30:00Z");
  await net.settle();
  const [{ header }] = await insurer.delivered();
  const both = (overdue) =>
    Promise.all([
      expect(listDeadlines(agency.gateway)).resolves.toMatchObject([
        {
          direction: "awaited",
          partnerId: offices.insurer,
          messageId: header.messageId,
          dueDate: "2026-04-03",
          overdue,
        },
      ]),
      expect(listDeadlines(insurer.gateway)).resolves.toMatchObject([
        {
          direction: "owed",
          partnerId: offices.agency,
          messageId: header.messageId,
          dueDate: "2026-04-03",
          overdue,
        },
      ]),
    ]);
  for (const [instant, overdue, changes] of [
    ["2026-03-30T21:59:00Z", false, []],
    ["2026-03-30T22:00:00Z", false, ["near"]],
    ["2026-04-03T21:59:00Z", false, ["near"]],
    ["2026-04-03T22:00:00Z", true, ["near", "overdue"]],
    ["2026-04-20T10:00:00Z", true, ["near", "overdue"]],
  ]) {
    clock.set(instant);
    await both(overdue);
    expect([await changesAt(agency), await changesAt(insurer)]).toEqual([changes, changes]);
  }

  // Queued and bundled is not sent.
  await insure(insurer, [insured(1)]);
  await insurer.stop();
  await insurer.start("process-rp", "batch-rp-daily", "respond-within-14-days", "deliver");
  await requestRun(insurer.gateway);
  await expect.poll(async () => (await insurer.status()).sendings.queued).toBe(1);
  await both(true);
  await insurer.start("dispatch", "ingest");
  await net.settle();
  for (const site of [agency, insurer]) {
    expect(await listDeadlines(site.gateway)).toEqual([]);
    expect(await changesAt(site)).toEqual(["near", "overdue", "cleared"]);
    const history = await site.sql(
      "select type from event where type like 'deadline.%' and message_row is not null",
    );
    expect(history).toHaveLength(3);
  }
});

test("an answer that sedex refuses is owed again, and a refused request is owed by nobody", async () => {
  const net = await exchange("2026-03-18");
  const { agency, insurer, sedex } = net;
  await insure(insurer, [insured(1)]);
  await issue(agency, year);
  await net.run(agency);
  sedex.fate = () => ({ refuse: "313", delay: DAY });
  await issue(agency, [decree(2, "B", "2026-01", "2026-12")]);
  await net.run(agency);
  await net.run(insurer);
  expect(await listDeadlines(insurer.gateway)).toEqual([]);
  net.on("2026-03-19");
  await net.settle();
  expect([await changesAt(insurer), await changesAt(agency)]).toEqual([
    ["cleared", "reopened"],
    ["suspended"],
  ]);
  for (const site of [agency, insurer]) {
    expect(await listDeadlines(site.gateway)).toMatchObject([{ dueDate: "2026-04-01" }]);
  }
});
