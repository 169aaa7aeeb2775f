// Stores the interface of a release. make-fixture.ts says how to run it.
import { writeFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parts, snapshotFile } from "./snapshot.js";

test("the snapshot is made", async () => {
  expect(process.env.RELEASE).toBeDefined();
  const snapshot = {};
  for (const [name, read] of Object.entries(parts)) snapshot[name] = await read();
  await writeFile(snapshotFile(process.env.RELEASE), gzipSync(JSON.stringify(snapshot)));
});
