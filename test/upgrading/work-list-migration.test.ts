import { teamWork } from "@weibel/ledger/migrations/013-team-work";
import { DAY } from "@weibel/runtime";
import { expect, test } from "vitest";
import { holdForms } from "../api/client.js";
import { casesOf } from "../support/network.js";
import { sample } from "../support/samples.js";
import { reportOn, team } from "../team/faults-scene.js";

// The fixtures hold what a release did right. Here are the states that schema 11 left wrongly.

const BACK_TO_SCHEMA_12 = `
  drop table line_state, line_note, draft, same_matter;
  drop index event_line, form_forwarding, message_open_rejection, package_quarantined_envelope, package_quarantined_data;
  alter table event drop column actor;
  alter table package drop column dismissed_from;
  alter table event_report drop column retracted`;

/** Stops the workers, has `spoil` leave the ledger as the release did, and upgrades it. */
async function upgrade(site, spoil) {
  await site.stop();
  // As after a real upgrade, no connection has statements prepared for the old columns.
  site.gateway.ledger.leaveServer();
  await site.sql(`${spoil}; ${BACK_TO_SCHEMA_12}; ${teamWork}`);
  site.url = (await site.start()).url;
  await site.idle();
}

test("a failed reply that has had a successor leaves the list, and a declined one opens its case", async () => {
  const { site, anna, lines, reply } = await team();
  for (const messageId of ["a", "b"]) await site.receive(sample("2021-000101", { messageId }));
  const { packageId } = await reply("a", { refuse: "204" });
  await reply("a");
  await site.drop(await reportOn((await reply("b")).messageId, "Unlesbar"));
  await site.idle();
  await upgrade(
    site,
    `update package set state = 'failed' where id = '${packageId}'; update business_case set open = false`,
  );
  expect(await lines()).toEqual(["reported: E42"]);
  expect((await casesOf(site)).map((text) => text.split(":")[0])).toEqual(["closed", "open"]);
  expect((await anna.post(`/api/v1/packages/${packageId}/resend`)).status).toBe(409);
});

test("what was dismissed and is with nobody comes back", async () => {
  const { site, sedex, anna, lines, reply } = await team(holdForms);
  await site.receive(sample("2504-003700"));
  await anna.post("/api/v1/messages/1/forward", { to: "6-099000-1" });
  await sedex.settle();
  await site.receive(sample("2021-000101", { messageId: "asked" }));
  const { packageId } = await reply("asked", { silent: true });
  site.clock.advance(40 * DAY);
  await expect.poll(lines).toEqual(["failed: 301", "unconfirmed"]);
  for (const kind of ["failed", "unconfirmed"])
    await anna.post("/api/v1/attention/dismiss", { kind });
  await upgrade(
    site,
    `update form set state = 'forwarded', hold_reason = null;
    insert into receipt (package_id, sender_id, recipient_id, envelope_id, status_code, status_info, event_date, created_at)
    select id, participant_id, partner_id, id, '204', '', now(), now() from package where id = '${packageId}'`,
  );
  expect(await lines()).toEqual(["failed: 204", "held: forwarding-failed,6-099000-1"]);
});

test("a rejected message with a good copy leaves the list, and released ones count as accepted", async () => {
  const { site, anna, lines } = await team({ receiving: { reject: ["value.invalid"] } });
  for (const messageId of ["a", "b"])
    await site.receive(sample("2021-000102", { messageId, messageDate: "never" }));
  await site.receive(sample("2021-000102", { messageId: "a" }));
  await anna.post("/api/v1/messages/2/release");
  await site.idle();
  await upgrade(
    site,
    `update message set resolution = null where resolution = 'superseded';
    insert into tally_change (kind, participant_id, direction, state, label, count)
    select distinct kind, participant_id, direction, change.state, label, change.count
    from tally, (values ('rejected', 1), ('accepted', -1)) as change(state, count) where kind = 'traffic'`,
  );
  expect(await lines()).toEqual([]);
  expect((await anna.read("/overview")).traffic.at(-1)).toMatchObject({ accepted: 2, rejected: 1 });
});
