import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { migrate, recordEvent } from "@weibel/ledger";
import { readFeed, viewOf } from "@weibel/operations";
import { HOUR } from "@weibel/runtime";
import { expect, onTestFinished, test, vi } from "vitest";
import { install, office } from "../support/office.js";
import { sample } from "../support/samples.js";
import { clientOf, outcomeOf } from "./client.js";

test("the feed misses no event, not even one that commits after a later one", async () => {
  const site = await office();
  const client = await clientOf(site, "reader");
  const { ledger } = site.gateway;
  const record = (db, type) => recordEvent(db, { at: new Date(), type, participantId: site.id });
  const seen = [];
  let cursor = "";
  async function follow(wait = 0) {
    const { json } = await client.get(
      `/events?limit=2&wait=${wait}${cursor ? `&cursor=${cursor}` : ""}`,
    );
    seen.push(...json.items.map(({ type }) => type));
    cursor = json.nextCursor;
    return seen;
  }

  for (const type of ["a", "b", "c"]) await record(ledger.db, type);
  await expect.poll(follow).toEqual(["a", "b", "c"]);
  await ledger.transaction(async (tx) => {
    await record(tx, "slow");
    await record(ledger.db, "quick");
    await follow();
    await record(tx, "slow again");
  });
  await expect.poll(follow).toHaveLength(6);
  const waiting = follow(60);
  await record(ledger.db, "last");
  expect(await waiting).toEqual(["a", "b", "c", "slow", "slow again", "quick", "last"]);
  expect(outcomeOf(await client.get("/events?cursor=999999999999-0"))).toBe("409 wrong-state");
});

test("a cursor outlives a move of the ledger to a server with lower transaction ids", async () => {
  const site = await office();
  const client = await clientOf(site, "reader");
  const { db } = site.gateway.ledger;
  const [{ id }] = await site.sql(
    "insert into event (xid, at, type) values ('9000000000', now(), 'restored') returning id",
  );
  await migrate(db);
  await recordEvent(db, { at: new Date(), type: "new", participantId: site.id });
  await expect
    .poll(() => client.items(`/events?cursor=9000000000-${id}`))
    .toMatchObject([{ type: "new" }]);
});

test("a reader who waits is told when the ledger loses the event at its cursor", async () => {
  const site = await install();
  const view = viewOf(site.gateway, undefined);
  await recordEvent(view.ledger.db, { at: new Date(), type: "lost", participantId: site.id });
  const read = (more) => readFeed(view, { limit: 10, wait: 30, ...more });
  const { nextCursor: cursor } = await read();
  const waiting = read({ cursor }).catch((error) => error.message);
  await read({ cursor, wait: 0.2 });
  await site.sql("set session_replication_role = replica; delete from event");
  expect(await waiting).toContain("newer than the backup");
});

async function receiver() {
  const endpoint = { status: 500, calls: [] };
  const server = createServer(async (request, response) => {
    endpoint.calls.push({ headers: request.headers, body: await text(request) });
    response.writeHead(endpoint.status).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return Object.assign(endpoint, { url: `http://127.0.0.1:${server.address().port}/hook` });
}

test("the webhook is signed and retried, fails visibly, and can be resent", async () => {
  const key = Buffer.from("twenty-four bytes of key");
  vi.stubEnv("WEIBEL_WEBHOOK_SECRET", `whsec_${key.toString("base64")}`);
  onTestFinished(() => vi.unstubAllEnvs());
  const endpoint = await receiver();
  const site = await office({
    delivery: { folder: "delivered", webhook: { url: endpoint.url, attempts: 3 } },
  });
  const client = await clientOf(site);
  await site.receive(sample("2021-000101"));
  const attempts = async () => (await site.sql("select attempts from webhook_call"))[0].attempts;
  for (const count of [1, 2, 3]) {
    await expect.poll(attempts).toBe(count);
    site.clock.advance(HOUR);
  }
  const [failed] = await client.items("/attention?kind=webhook");
  expect(failed.reasons).toEqual(["HTTP 500"]);

  endpoint.status = 204;
  expect((await client.post("/attention/resend", { ids: [failed.id] })).json.ok).toBe(true);
  await expect.poll(() => site.sql("select state from webhook_call")).toEqual([{ state: "done" }]);
  expect(endpoint.calls).toHaveLength(4);
  const deliveries = await site.deliveries();
  expect(deliveries).toHaveLength(1);
  for (const { headers, body } of endpoint.calls) {
    const signed = `${failed.id}.${headers["webhook-timestamp"]}.${body}`;
    expect(headers["webhook-id"]).toBe(failed.id);
    expect(headers["webhook-signature"]).toBe(
      `v1,${createHmac("sha256", key).update(signed).digest("base64")}`,
    );
    expect(`${site.config.delivery.folder}/${JSON.parse(body).data.path}`).toBe(
      deliveries[0].folder,
    );
  }
});

test("a webhook without a secret stops the start", async () => {
  vi.stubEnv("WEIBEL_WEBHOOK_SECRET", "");
  onTestFinished(() => vi.unstubAllEnvs());
  const site = await install({
    delivery: { folder: "delivered", webhook: { url: (await receiver()).url } },
  });
  await expect(site.start("deliver")).rejects.toThrow("needs WEIBEL_WEBHOOK_SECRET");
});
