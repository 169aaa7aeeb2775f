import { DAY } from "@weibel/runtime";
import { expect, test } from "vitest";
import { holdForms, outcomeOf } from "../api/client.js";
import { casesOf, doc, draft, refusedFor, sendFrom } from "../support/network.js";
import { offices, sample } from "../support/samples.js";
import { reportOn, team } from "./faults-scene.js";

const request = () => sample("2021-000101", { messageId: "asked" });
const UNKNOWN_FUND = "6-099000-1";

test("a reply that has been replaced leaves the list, and is not resent", async () => {
  const { site, sedex, anna, beat, lines, reply, isSound } = await team();
  await site.receive(request());
  const { packageId } = await reply("asked", { refuse: "204" });
  expect(await lines()).toEqual(["failed: 204"]);
  const onOldPage = await beat.look();

  sedex.fate = () => undefined;
  expect(await (await anna.prepareReply("1"))()).toMatch(/^\/messages\/3/);
  await sedex.settle();
  expect(await lines()).toEqual([]);
  const stale = await onOldPage(`/packages/${packageId}/resend`);
  expect(outcomeOf(stale)).toBe("409 stale");
  expect(stale.json.detail).toMatch(/Message written, by anna, on \d\d\.\d\d\.\d{4}, \d\d:\d\d/);
  for (const remedy of ["resend", "reopen"]) {
    expect(outcomeOf(await beat.post(`/api/v1/packages/${packageId}/${remedy}`))).toBe(
      "409 wrong-state",
    );
  }
  expect(await beat.read("/messages/2")).toMatchObject({
    outcome: "failed",
    replacedBy: "3",
    actions: [],
  });
  expect([sedex.carried.length, await casesOf(site)]).toEqual([
    2,
    [expect.stringMatching(/^closed/)],
  ]);
  await isSound();
});

test("of two replies that are confirmed at once, one is sent and the other clerk is told", async () => {
  const { site, sedex, anna, beat } = await team();
  await site.receive(request());
  const confirms = [await anna.prepareReply("1"), await beat.prepareReply("1")];
  expect((await anna.lines())[0].drafts.map(({ owner }) => owner).sort()).toEqual([
    "token:anna",
    "token:beat",
  ]);

  // Both are let through their checks before either may record anything.
  const { answers } = await site.gateway.ledger.transaction(async (tx) => {
    await tx.selectFrom("businessCase").select("id").forUpdate().execute();
    const answers = Promise.all(confirms.map((confirm) => confirm()));
    const waiting =
      "select from pg_stat_activity where wait_event_type = 'Lock' and datname = current_database()";
    await expect.poll(() => site.sql(waiting)).toHaveLength(2);
    return { answers };
  });
  const places = await answers;
  const second = places.findIndex((place) => place.includes("/review"));
  expect(places[1 - second]).toMatch(/^\/messages\/2/);
  const { text } = await [anna, beat][second].get(places[second]);
  expect(text).toContain(`by ${["beat", "anna"][second]}`);
  expect(text).toContain("Send a further reply");
  await sedex.settle();
  expect(sedex.carried).toHaveLength(1);
});

test("a form whose forwarding fails is failed, then held again, and can still be kept", async () => {
  const { site, sedex, anna, lines, isSound } = await team(holdForms);
  await site.receive(sample("2504-003700"));
  const { packageId } = (await anna.post("/api/v1/messages/1/forward", { to: UNKNOWN_FUND })).json;
  await sedex.settle();
  const failed = { outcome: "failed", outcomeReason: "301", forwardedTo: UNKNOWN_FUND };
  expect(await anna.read("/messages/1")).toMatchObject(failed);
  expect((await anna.read("/messages?outcome=failed")).items.map(({ id }) => id)).toEqual([
    "2",
    "1",
  ]);

  const remedy = async (name) =>
    outcomeOf(await anna.post(`/api/v1/packages/${packageId}/${name}`));
  await remedy("dismiss");
  expect([await lines(), (await anna.read("/messages/1")).outcome]).toEqual([
    [`held: forwarding-failed,${UNKNOWN_FUND}`],
    "held",
  ]);
  await remedy("reopen");
  expect(await lines()).toEqual(["failed: 301"]);
  await anna.post("/api/v1/messages/1/release");
  await site.idle();
  expect([await lines(), (await site.delivered()).length]).toEqual([[], 1]);
  expect([await remedy("resend"), await remedy("reopen")]).toEqual([
    "409 wrong-state",
    "409 wrong-state",
  ]);
  await isSound();
});

test("a form that was delivered, forwarded in vain and kept is not delivered twice", async () => {
  const { site, sedex, anna } = await team();
  await site.receive(sample("2504-003700"));
  await anna.post("/api/v1/messages/1/forward", { to: UNKNOWN_FUND });
  await sedex.settle();
  await anna.post("/api/v1/messages/1/release");
  await site.idle();
  expect(await site.delivered()).toHaveLength(1);
  expect((await site.notices()).map(({ type }) => type)).toEqual([
    "form.forwarded",
    "sending.failed",
    "form.released",
  ]);
});

test("a negative report declines our message, until another takes its place", async () => {
  const { site, sedex, anna, lines, reply } = await team();
  const asking = request();
  await site.receive(asking);
  const { messageId } = await reply("asked");
  await site.drop(await reportOn(messageId, "Dossier unlesbar"));
  await site.idle();
  const declined = { id: "2", outcome: "declined", outcomeReason: "E42", reportId: "3" };
  expect((await anna.read("/messages?outcome=declined")).items).toMatchObject([declined]);
  expect((await anna.read("/messages?outcome=arrived")).items).toEqual([]);
  expect([await lines(), await casesOf(site)]).toEqual([
    ["reported: E42"],
    [expect.stringMatching(/^open/)],
  ]);
  const { vn, officialName } = asking.content.insuredPerson;
  for (const q of [vn, officialName]) {
    expect((await anna.read(`/messages?q=${q}`)).items.map(({ id }) => id)).toEqual([
      "3",
      "2",
      "1",
    ]);
  }
  expect((await anna.get("/messages/2")).text).toContain("Dossier unlesbar");

  const anew = () =>
    sendFrom(site, draft("", { attachment: [doc("01.01.01.02")] }), {
      replyTo: "asked",
      replaces: messageId,
    });
  await anew();
  await sedex.settle();
  expect([await lines(), await casesOf(site)]).toEqual([[], [expect.stringMatching(/^closed/)]]);
  expect(await refusedFor(anew())).toEqual(["send.replaces"]);
});

test("of two reports, the one with the later date holds", async () => {
  const { site, anna, lines, reply } = await team();
  await site.receive(request());
  const { messageId } = await reply("asked");
  const after = async (...report) => {
    await site.drop(await reportOn(messageId, ...report));
    await site.idle();
    return [(await anna.read("/messages/2")).outcome, ...(await lines())];
  };
  await after("Unbekannt", "2026-01-10T11:00:00Z");
  expect(await after(undefined, "2026-01-10T10:00:00Z")).toEqual(["declined", "reported: E42"]);
  expect(await after(undefined, "2026-01-10T12:00:00Z")).toEqual(["arrived"]);
});

test("a sending that is dismissed without a receipt is back when one says that it has failed", async () => {
  const { site, sedex, anna, lines, reply } = await team();
  await site.receive(request());
  const { packageId } = await reply("asked", { silent: true });
  site.clock.advance(40 * DAY);
  await expect.poll(lines).toEqual(["unconfirmed"]);
  await anna.post(`/api/v1/packages/${packageId}/dismiss`);
  expect(await lines()).toEqual([]);

  const receipt = async () => {
    await sedex.writeReceipt(sedex.carried[0].envelope, "204");
    await site.idle();
    return lines();
  };
  expect(await receipt()).toEqual(["failed: 204"]);
  expect((await site.notices()).at(-1)).toMatchObject({
    type: "sending.failed",
    statusCode: "204",
  });
  // The same receipt once more is no news to whoever has dismissed the failure.
  await anna.post(`/api/v1/packages/${packageId}/dismiss`);
  expect(await receipt()).toEqual(["request"]);
});

test("a request of ours that has been answered is not listed for want of a receipt", async () => {
  const { site, sedex, lines } = await team();
  sedex.fate = () => ({ silent: true });
  const json = draft("2021-000101", { recipientId: offices.otherFund }, request().content);
  const { messageId } = await sendFrom(site, json);
  await sedex.settle();
  site.clock.advance(40 * DAY);
  await expect.poll(lines).toEqual(["unconfirmed"]);
  const answer = sample("2021-000102", { referenceMessageId: messageId, action: "6" });
  await site.receive({ ...answer, content: { ...answer.content, ...json.content } });
  expect(await lines()).toEqual([]);
});
