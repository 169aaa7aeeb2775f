import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { writeEnvelope } from "@weibel/codec";
import { expect, test } from "vitest";
import { call } from "../api/client.js";
import { office, participants } from "../support/office.js";
import { offices, pairOf, sample } from "../support/samples.js";

test("mail for an id that is not ours is counted by status, doctor and a metric", async () => {
  const mistyped = { ...participants.fund, id: "6-001000-2" };
  const site = await office({ participants: [mistyped] });
  await site.receive(sample("2021-000101"));
  await site.receive(sample("2021-000102"));
  expect((await site.status()).leftInInbox).toMatchObject([
    { recipientId: offices.fund, reason: "other-id", count: 2 },
  ]);
  for (const command of ["status", "doctor"]) {
    expect((await site.cli(command)).stdout, command).toMatch(/2 .*6-001000-1/);
  }
  await expect
    .poll(async () => (await call(`${site.url}/metrics`)).text)
    .toMatch(/^weibel_inbox_left\{recipient="6-001000-1",reason="other-id"\} 2$/m);
});

test("participants[].takes leaves the other types for another program", async () => {
  const site = await office({
    participants: [{ ...participants.fund, takes: ["2053", "2500..2599"] }],
  });
  await site.drop(await pairOf([sample("2021-000101")]), "theirs");
  await site.receive(sample("2504-003700"));
  expect(await site.inbox()).toEqual(["data_theirs.zip", "envl_theirs.xml"]);
  expect(await site.deliveries()).toMatchObject([{ messageType: "2504" }]);
  expect((await site.status()).leftInInbox).toMatchObject([{ reason: "not-taken", count: 1 }]);
});

test("delivery.originals puts the pair beside the JSON, byte for byte", async () => {
  const site = await office({ delivery: { folder: "delivered", originals: true } });
  const pair = await pairOf([sample("2021-000101")]);
  await site.drop(pair, "x");
  await site.idle();
  const [{ folder, files }] = await site.deliveries();
  const bytesOf = (half) =>
    readFile(
      join(
        folder,
        files.find((name) => name.startsWith(half)),
      ),
    );
  expect(await bytesOf("data_")).toEqual(pair.data);
  expect(String(await bytesOf("envl_"))).toBe(writeEnvelope(pair.envelope));
});
