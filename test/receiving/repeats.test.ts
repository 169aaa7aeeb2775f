import { rm } from "node:fs/promises";
import { historyOf } from "@weibel/ledger";
import { expect, test } from "vitest";
import { office, rulesOf } from "../support/office.js";
import { entriesOf, pairOf, sample, samplePdf } from "../support/samples.js";

test("a repeated package is recorded and not delivered again, even once its folder is gone", async () => {
  const site = await office();
  const pair = await site.receive(sample("2021-000102"));
  await rm((await site.deliveries())[0].folder, { recursive: true });

  await site.drop(pair);
  await site.idle();
  expect(await site.deliveries()).toEqual([]);
  expect((await site.status()).packages).toEqual({ received: 2, duplicate: 1, quarantined: 0 });
});

test("package.conflict: the same envelope id with another payload waits for a person", async () => {
  const site = await office();
  const { envelope } = await site.receive(sample("2021-000102"));
  await site.drop({ envelope, data: (await pairOf([sample("2021-000102")])).data });
  await site.idle();
  expect((await site.status()).quarantine.flatMap(rulesOf)).toEqual(["package.conflict"]);
  expect(await site.deliveries()).toHaveLength(1);
});

test("a repeated message is left out of its new bundle, and of its own", async () => {
  const site = await office();
  const [first, second] = [1, 2].map((number) => sample("5201-000101", {}, { number }));
  await site.receive(first);
  const entries = entriesOf([first, second]);
  await site.drop(await pairOf([first], [...entries, { ...entries[1], path: "message_5-3.xml" }]));
  await site.idle();

  const ids = (await site.deliveries()).map(({ messages }) =>
    messages.map((m) => m.header.messageId),
  );
  expect(ids).toEqual([[first.header.messageId], [second.header.messageId]]);
  expect((await site.status()).messages).toEqual({ accepted: 2, duplicate: 2, rejected: 0 });
});

test("message.conflict: the same message id with other content or other files is flagged", async () => {
  const site = await office();
  const original = sample("2021-000101");
  await site.receive(original);
  await site.receive({
    ...original,
    header: { ...original.header, ourBusinessReferenceId: "other" },
  });
  const [xml, file] = entriesOf([original]);
  await site.drop(await pairOf([original], [xml, { ...file, content: samplePdf("Another") }]));
  await site.idle();

  const { rejections } = await site.status();
  expect(rejections.flatMap(rulesOf)).toEqual(["message.conflict", "message.conflict"]);
  expect(await site.delivered()).toHaveLength(1);
});

test("in RP processes 1 to 3, another decree id makes another message (§4.3.13)", async () => {
  const site = await office();
  await site.receive(
    ...[1, 2].map((number) => sample("5201-000101", { messageId: "same" }, { number })),
  );
  expect((await site.status()).messages).toEqual({ accepted: 2, duplicate: 0, rejected: 0 });
});

test("two senders may use the same ids", async () => {
  const site = await office();
  for (const senderId of ["6-002000-1", "6-003000-1"]) {
    const { envelope, data } = await pairOf([sample("2021-000101", { senderId, messageId: "1" })]);
    await site.drop({ envelope: { ...envelope, messageId: "1" }, data }, senderId);
  }
  await site.idle();
  expect(await site.delivered()).toHaveLength(2);
});

test("a rejected message does not keep its corrected copy out", async () => {
  const site = await office();
  await site.receive(sample("2021-000101", { messageId: "m", action: "10" }));
  await site.receive(sample("2021-000101", { messageId: "m" }));
  expect((await site.status()).messages).toEqual({ accepted: 1, duplicate: 0, rejected: 1 });
});

test("a test delivery is marked, and does not use up a production id", async () => {
  const site = await office();
  const production = sample("2021-000101");
  await site.receive({ ...production, header: { ...production.header, testDeliveryFlag: true } });
  await site.receive(production);
  expect((await site.delivered()).map((message) => message.test)).toEqual([true, undefined]);
});

test("each step is in the history, which cannot be changed", async () => {
  const site = await office();
  await site.receive(sample("2021-000101"));
  const [{ id, package_id: packageId }] = await site.sql("select id, package_id from message");
  const history = await historyOf(site.gateway.ledger.db, {
    packageIds: [packageId],
    messageRows: [id],
  });
  expect(history.map(({ type }) => type)).toEqual([
    "package.received",
    "message.accepted",
    "case.opened",
    "package.checked",
    "package.delivered",
  ]);
  for (const change of ["update event set type = 'x'", "delete from event", "truncate event"]) {
    await expect(site.sql(change)).rejects.toThrow("append-only");
  }
});
