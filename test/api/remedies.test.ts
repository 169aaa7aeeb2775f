import { applyRemedy } from "@weibel/operations";
import { DAY, MINUTE } from "@weibel/runtime";
import { expect, test } from "vitest";
import { draft, network, sendFrom } from "../support/network.js";
import { office } from "../support/office.js";
import { inventedInsuredPerson, offices, pairOf, sample } from "../support/samples.js";
import { clientOf, holdForms, outcomeOf } from "./client.js";

const deliveredIds = async (site) =>
  (await site.delivered()).map(({ header }) => header.messageId).sort();
const reasonsOf = async (client, kind) =>
  (await client.items(`/attention?kind=${kind}`)).map(({ reasons }) => reasons.join());

test("quarantined packages are reprocessed in bulk, and none is delivered twice", async () => {
  const site = await office({ limits: { packageSize: 100 } });
  const client = await clientOf(site);
  const pairs = [];
  for (const messageId of ["a", "b"])
    pairs.push(await site.receive(sample("2021-000101", { messageId })));
  const cutOff = await pairOf([sample("2021-000101")]);
  await site.drop({
    envelope: { ...cutOff.envelope, messageType: "5205" },
    data: cutOff.data.subarray(0, 90),
  });
  await expect
    .poll(async () => site.clock.advance(MINUTE) ?? reasonsOf(client, "quarantined"))
    .toEqual(["zip.unreadable", "limit.package-size", "limit.package-size"]);

  site.config.limits.packageSize = 1e6;
  await site.drop({ ...pairs[0], envelope: { ...pairs[0].envelope, messageId: "another" } });
  await site.idle();
  const [{ id: broken }] = await client.items("/attention?kind=quarantined&reason=zip.unreadable");
  const runs = await Promise.all(
    [1, 2].map(() => client.post("/attention/reprocess", { kind: "quarantined" })),
  );
  expect(runs.flatMap(({ json }) => json.done)).toHaveLength(2);
  expect(runs[0].json.refused).toContainEqual(
    expect.objectContaining({ id: broken, reason: "incomplete" }),
  );
  await site.idle();
  expect(await deliveredIds(site)).toEqual(["a", "b"]);
  expect((await site.status()).messages).toEqual({ accepted: 2, duplicate: 1, rejected: 0 });

  expect((await site.cli("dismiss", "--all", "quarantined")).stdout).toContain("1 done, 0 refused");
  expect((await site.status()).packages).toEqual({ received: 4, duplicate: 0, quarantined: 0 });
  expect(outcomeOf(await client.post(`/packages/${broken}/reprocess`))).toBe("409 wrong-state");
  expect((await client.get(`/packages/${broken}/data`)).bytes).toEqual(cutOff.data.subarray(0, 90));
});

test("a package that reuses an envelope id is let in when a person says so", async () => {
  const site = await office();
  const client = await clientOf(site);
  const first = await site.receive(sample("2021-000101", { messageId: "a" }));
  await site.drop({
    ...(await pairOf([sample("2021-000101", { messageId: "b" })])),
    envelope: first.envelope,
  });
  await site.idle();
  await client.post("/attention/reprocess", { kind: "quarantined", reason: "package.conflict" });
  await site.drop(first, "repeat");
  await site.idle();
  expect(await deliveredIds(site)).toEqual(["a", "b"]);
  expect((await site.status()).packages).toEqual({ received: 3, duplicate: 1, quarantined: 0 });
});

test("reprocessing a bundle delivers only what was rejected and now passes", async () => {
  const site = await office({ limits: { messageSize: "4KB" } });
  const client = await clientOf(site);
  const query = (messageId, number, more) =>
    sample("5202-000401", { messageId, ...more }, { number });
  const long = query("long", 2);
  long.header.declarationLocalReference = {
    ...long.header.declarationLocalReference,
    name: "x".repeat(5000),
  };
  await site.receive(query("good", 1), long, query("bad", 3, { messageDate: "never" }));
  const [{ id, messages }] = await client.items("/attention?kind=rejected");
  expect([messages, await deliveredIds(site)]).toEqual([2, ["good"]]);

  site.config.limits.messageSize = 1e6;
  for (const _ of [1, 2]) {
    expect((await client.post(`/packages/${id}/reprocess`)).status).toBe(200);
    await site.idle();
    expect(await deliveredIds(site)).toEqual(["good", "long"]);
    expect(await reasonsOf(client, "rejected")).toEqual(["value.invalid"]);
  }
  const rows = await client.items(`/messages?packageId=${id}`);
  expect(rows.map(({ state, resolution }) => resolution ?? state)).toEqual([
    "accepted",
    "rejected",
    "reprocessed",
    "accepted",
  ]);
  expect((await client.get("/rp/preview")).json.toProcess).toEqual([
    expect.objectContaining({ messages: 2 }),
  ]);
  await client.post(`/packages/${id}/dismiss`);
  expect([await reasonsOf(client, "rejected"), (await site.status()).rejections]).toEqual([[], []]);
});

test("a failed sending is resent once, and one that may still arrive only on demand", async () => {
  const { fund, otherFund, sedex, settle, clock } = await network({ fund: {}, otherFund: {} });
  const client = await clientOf(fund);
  const request = draft(
    "2021-000101",
    { recipientId: offices.otherFund },
    { insuredPerson: inventedInsuredPerson(1) },
  );
  sedex.fate = () => ({ refuse: "311" });
  const failed = await sendFrom(fund, request);
  await settle();
  expect([await reasonsOf(client, "failed"), await deliveredIds(otherFund)]).toEqual([["311"], []]);

  sedex.fate = () => ({});
  const twice = await Promise.all(
    [1, 2].map(() => client.post(`/packages/${failed.packageId}/resend`)),
  );
  expect(twice.map(outcomeOf).sort()).toEqual(["200", "409 wrong-state"]);
  await settle();
  expect(await deliveredIds(otherFund)).toEqual([failed.messageId]);
  expect((await client.get(`/packages/${failed.packageId}`)).json).toMatchObject({
    state: "arrived",
    receipts: [{ statusCode: "311" }, { statusCode: "100" }],
  });

  sedex.fate = () => ({ silent: true });
  const { packageId } = await sendFrom(fund, request);
  await settle();
  const resend = async (body?) =>
    outcomeOf(await client.post(`/packages/${packageId}/resend`, body));
  expect(await resend({ unconfirmed: true })).toBe("409 wrong-state");
  clock.advance(DAY);
  await expect.poll(() => reasonsOf(client, "unconfirmed")).toHaveLength(1);
  expect([await resend(), await resend({ unconfirmed: true })]).toEqual([
    "409 may-have-arrived",
    "200",
  ]);
  await settle();
  expect(sedex.carried).toHaveLength(4);
});

test("a form whose forwarding failed goes one way, if it is resent and forwarded at once", async () => {
  const { fund, sedex, settle } = await network({ fund: holdForms });
  const client = await clientOf(fund);
  sedex.fate = () => ({ refuse: "301" });
  await fund.receive(sample("2504-003700"));
  const [{ id }] = await client.items("/attention?kind=held");
  const { packageId } = (await client.post(`/messages/${id}/forward`, { to: offices.otherFund }))
    .json;
  await settle();

  sedex.fate = () => ({ silent: true });
  // The resending gets in while the second forwarding is being packed.
  const { archive } = fund.gateway;
  const store = archive.store.bind(archive);
  archive.store = async (...args) => {
    archive.store = store;
    await applyRemedy(fund.gateway, "resend", packageId);
    return store(...args);
  };
  expect(outcomeOf(await client.post(`/messages/${id}/forward`, { to: "6-002000-1" }))).toBe(
    "422 refused",
  );
  await settle();
  expect(sedex.carried.map(({ envelope }) => envelope.recipientId[0])).toEqual([
    offices.otherFund,
    offices.otherFund,
  ]);
});
