import {
  connectLedger,
  createDatabase,
  insertEntries,
  migrate,
  openBook,
  SCHEMA_VERSION,
} from "@weibel/ledger";
import { verify } from "@weibel/operations";
import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { receiving } from "../../packages/ledger/src/migrations/001-receiving.js";
import { sending } from "../../packages/ledger/src/migrations/002-sending.js";
import { premiumReduction } from "../../packages/ledger/src/migrations/003-premium-reduction.js";
import { operating } from "../../packages/ledger/src/migrations/004-operating.js";
import { clientOf } from "../api/client.js";
import { install, office } from "../support/office.js";
import { decree, issue, unscheduled } from "../support/rp.js";
import { offices, sample } from "../support/samples.js";

const agencyBook = (db) =>
  openBook(db, { participantId: offices.agency, role: "rp-agency", test: false });

const entry = (number) => ({
  ...{ kind: "decree", content: decree(1, "V", "2026-01", "2026-12"), partnerId: offices.insurer },
  ...{ number, messageId: `message ${number}`, datedOn: "2026-01-01" },
});

test("without advisory locks, imports at once neither share a number nor overlap", async () => {
  const site = await install(unscheduled());
  const url = new URL(site.env.DATABASE_URL);
  await site.sql(`create function pg_advisory_xact_lock(bigint) returns void language sql as ''`);
  url.searchParams.set("options", "-c search_path=public,pg_catalog");
  const ledger = connectLedger(url.href);
  onTestFinished(ledger.close);
  const unlocked = { ...site, gateway: { ...site.gateway, ledger } };
  const year = site.clock.now().getFullYear();
  // Two decrees for each of four people, for the same months.
  const rows = [0, 1, 2, 3, 4, 5, 6, 7].map((n) =>
    decree(1 + (n % 4), `V${n}`, `${year}-01`, `${year}-12`),
  );
  await Promise.allSettled(rows.map((row) => issue(unlocked, [row])));
  const entries = await site.sql("select number, vn from rp_entry order by number");
  expect(entries.map(({ number }) => number)).toEqual(["1", "2", "3", "4"]);
  expect(new Set(entries.map(({ vn }) => vn)).size).toBe(4);
});

test("the ledger itself refuses a sequence number that is used", async () => {
  const { db } = (await install()).gateway.ledger;
  const book = await agencyBook(db);
  await insertEntries(db, book, [entry("1"), entry("2")]);
  for (const numbers of [["2"], ["3", "3"]]) {
    await expect(insertEntries(db, book, numbers.map(entry))).rejects.toThrow("used twice");
  }
  await insertEntries(db, book, [entry("3")]);
});

test("a ledger of schema 4 that has a number twice comes through whole", async () => {
  const { env } = await install();
  const { db, close } = connectLedger(await createDatabase(env.DATABASE_URL, `old_${Date.now()}`));
  onTestFinished(close);
  const record = `create table migration (version integer, applied_at timestamptz default now());
    insert into migration (version) select generate_series(1, 4)`;
  for (const text of [receiving, sending, premiumReduction, operating, record])
    await sql.raw(text).execute(db);
  await sql`insert into rp_book (participant_id, role, test) values (${offices.agency}, 'rp-agency', false)`.execute(
    db,
  );
  for (const { number, messageId, content, partnerId, datedOn } of ["1", "1", "2"].map(entry)) {
    await sql`insert into rp_entry (book_id, vn, decree_id, partner_id, kind, number, message_id, content, dated_on)
      values (1, ${content.person.vn}, 'V', ${partnerId}, 'decree', ${number}, ${messageId}, ${JSON.stringify(content)}, ${datedOn})`.execute(
      db,
    );
  }

  expect(await migrate(db)).toEqual({ from: 4, to: SCHEMA_VERSION });
  const book = await agencyBook(db);
  expect((await sql`select from rp_entry`.execute(db)).rows).toHaveLength(3);
  // Its counter was behind as well.
  await expect(insertEntries(db, book, [entry("2")])).rejects.toThrow("used twice");
  await insertEntries(db, book, [entry("3")]);
});

test("a second delivery from a bundle, after reprocessing part of it, is no violation", async () => {
  const site = await office({ limits: { messageSize: "4KB" } });
  const [short, long] = [1, 2].map((number) => sample("5202-000401", {}, { number }));
  const reference = long.header.declarationLocalReference;
  long.header.declarationLocalReference = { ...reference, name: "x".repeat(5000) };
  await site.receive(short, long);
  const client = await clientOf(site);
  const [{ id }] = await client.items("/attention?kind=rejected");
  site.config.limits.messageSize = 1e6;
  await client.post(`/packages/${id}/reprocess`);
  await site.idle();
  expect(await site.deliveries()).toHaveLength(2);
  const { checks } = await verify(site.gateway, { hashes: true });
  expect(checks.filter(({ violations }) => violations > 0)).toEqual([]);
});
