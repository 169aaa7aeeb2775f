import { prune } from "@weibel/operations";
import { DAY } from "@weibel/runtime";
import { expect, test } from "vitest";
import { holdForms, outcomeOf } from "../api/client.js";
import { participants } from "../support/office.js";
import { offices, sample } from "../support/samples.js";
import { clerk, team } from "./faults-scene.js";

const strict = { receiving: { reject: ["value.invalid"] } };
const undated = (messageId) => sample("2021-000102", { messageId, messageDate: "never" });
const both = { participants: [participants.fund, participants.ivOffice] };

test("a dismissal on a stale page is refused, with who has done what", async () => {
  const { site, sedex, anna, beat, lines, reply } = await team();
  await site.receive(sample("2021-000101", { messageId: "asked" }));
  const { packageId } = await reply("asked", { refuse: "204" });
  const onOldPage = await beat.look();
  sedex.fate = () => ({ refuse: "301" });
  await anna.post(`/api/v1/packages/${packageId}/resend`);
  await sedex.settle();
  const { json } = await onOldPage(`/packages/${packageId}/dismiss`);
  expect(json).toMatchObject({
    status: 409,
    detail: expect.stringContaining("Queued for sending, by anna"),
  });
  expect(await lines()).toEqual(["failed: 301"]);
});

test("all means the lines that were seen, and they can be put back", async () => {
  const { site, anna, lines } = await team(strict);
  for (const id of ["a", "b"]) await site.receive(undated(id));
  const onPage = await anna.look();
  await site.receive(undated("unseen"));
  const { json } = await onPage("/attention/dismiss", { kind: "rejected" });
  expect([json.done.length, json.refused.map(({ reason }) => reason)]).toEqual([2, ["stale"]]);
  expect(await anna.lines()).toMatchObject([{ messageId: "unseen" }]);
  expect((await site.cli("reopen", ...json.done)).stdout).toContain("2 done, 0 refused");
  expect(await lines()).toHaveLength(3);
});

test("a change that was under way while the page was read counts as unseen", async () => {
  const { site, anna } = await team(strict);
  await site.receive(undated("M"));
  const [{ id, participantId }] = await anna.lines();
  const onPage = await site.gateway.ledger.as("token:beat").transaction(async (tx) => {
    const event = { at: new Date(), type: "line.taken", participantId, packageId: id };
    await tx.insertInto("event").values(event).execute();
    await site.receive(undated("later"));
    return anna.look();
  });
  expect(outcomeOf(await onPage(`/packages/${id}/dismiss`))).toBe("409 stale");
});

test("a case is not closed over a form that has joined it unseen", async () => {
  const { site, anna } = await team(holdForms);
  const form = (ourBusinessReferenceId) =>
    sample("2504-003700", { businessProcessId: "P", ourBusinessReferenceId });
  await site.receive(form("1"));
  const { caseId } = await anna.read("/messages/1");
  await anna.post(`/api/v1/cases/${caseId}/signature-sheet`, { state: "awaited" });
  const onPage = await anna.look(`/cases/${caseId}`);
  await site.receive(form("2"));
  expect(outcomeOf(await onPage(`/cases/${caseId}/close`))).toBe("409 stale");
  expect((await anna.read(`/cases/${caseId}`)).state).toBe("open");
});

test("a line is taken, handed over and given back, and its notes go with its package", async () => {
  const { site, anna, beat } = await team(both);
  await clerk(site, "iris", [offices.ivOffice]);
  await site.receive(sample("2021-000101"));
  await site.receive(sample("2021-000101"));
  const line = "/attention/work-list/request/1";
  const change = async (who, name, body?) =>
    outcomeOf(await who.post(`/api/v1${line}/${name}`, body));
  const idsOf = async (who, query) => (await who.lines(`?${query}`)).map(({ id }) => id);

  expect([await change(anna, "take"), await change(beat, "take")]).toEqual([
    "200",
    "409 wrong-state",
  ]);
  expect([
    await idsOf(anna, "holder=mine"),
    await idsOf(beat, "holder=mine"),
    await idsOf(beat, "holder=untaken"),
  ]).toEqual([["1"], [], ["2"]]);
  expect(await change(anna, "hand-over", { to: "iris" })).toBe("400 invalid");
  expect(await change(anna, "hand-over", { to: "beat", note: "Frau Chappuis anrufen" })).toBe(
    "200",
  );
  expect((await site.cli("line", "request", "1")).stdout).toMatch(
    /With +token:beat[\s\S]+Frau Chappuis anrufen/,
  );
  await change(beat, "give-back");
  expect((await anna.read(line)).history).toMatchObject([
    { type: "line.taken", actor: "token:anna" },
    {
      type: "line.handed-over",
      actor: "token:anna",
      holder: "token:beat",
      note: "Frau Chappuis anrufen",
    },
    { type: "line.given-back", actor: "token:beat" },
  ]);
  expect(await idsOf(anna, `participantId=${offices.ivOffice}`)).toEqual([]);
  expect([await idsOf(anna, "type=2021-000101"), await idsOf(anna, "type=2021-000102")]).toEqual([
    ["1", "2"],
    [],
  ]);
  expect(JSON.stringify(await anna.read("/events?limit=1000"))).not.toContain("Chappuis");

  await anna.post(`/api/v1/cases/${(await anna.read("/messages/1")).caseId}/close`);
  site.clock.advance(400 * DAY);
  await prune(site.gateway, { olderThan: 365 * DAY });
  expect(await site.sql("select from line_note union all select from line_state")).toEqual([]);
});

test("a limited operator sees only their own participants' stuck work", async () => {
  const { site, anna } = await team(both);
  const iris = await clerk(site, "iris", [offices.ivOffice]);
  const fritz = await clerk(site, "fritz", [offices.fund]);
  await site.receive(sample("2021-000102"));
  await site.sql(`insert into work (queue, subject, failures, last_error, offer_at)
    select 'validate', id, 3, 'The fund is in trouble', now() + interval '1 hour' from package`);
  const seesIt = async ({ get }) => {
    const paths = ["/", "/attention", "/api/v1/overview", "/api/v1/status"];
    return Promise.all(
      paths.map(async (path) => /in trouble|Stuck work/.test((await get(path)).text)),
    );
  };
  for (const who of [anna, fritz]) expect(await seesIt(who)).toEqual([true, true, true, true]);
  expect(await seesIt(iris)).toEqual([false, false, false, false]);
  expect((await iris.read("/status")).pending).toBe(0);
});
