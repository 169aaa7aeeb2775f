import { EventEmitter, once } from "node:events";
import {
  batched,
  findPackage,
  lockUntilCommit,
  newId,
  recordEvent,
  unnestRows,
} from "@weibel/ledger";
import { isSmall } from "@weibel/runtime";
import { sql as statement } from "kysely";
import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { clientOf } from "../api/client.js";
import { install, office } from "../support/office.js";
import { entriesOf, pairOf, sample } from "../support/samples.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A promise that the test settles. */
function latch() {
  const events = new EventEmitter();
  return { opened: once(events, "open"), open: () => events.emit("open") };
}

describe("batched", () => {
  function doubling(patience) {
    const [batches, first] = [[], latch()];
    const double = batched(async (_key, numbers) => {
      if (batches.push(numbers) === 1) await first.opened;
      if (numbers.includes(13)) throw new Error("unlucky");
      return (number) => number * 2;
    }, patience);
    return { batches, first, double };
  }

  test("a call goes at once, and those that come meanwhile go together", async () => {
    const { batches, first, double } = doubling();
    const one = double("key", 1);
    await expect.poll(() => batches).toEqual([[1]]);
    const others = [double("key", 2), double("key", 3)];
    expect(await double("other key", 4)).toBe(8);
    first.open();
    expect(await Promise.all([one, ...others])).toEqual([2, 4, 6]);
    expect(batches).toEqual([[1], [4], [2, 3]]);
  });

  test("a batch that hangs or fails does not keep the next from running", async () => {
    const { batches, double } = doubling(1);
    void double("key", 1);
    await expect.poll(() => batches).toEqual([[1]]);
    await expect(double("key", 13)).rejects.toThrow("unlucky");
    expect(await double("key", 2)).toBe(4);
  });
});

describe("the ledger", () => {
  const event = (participantId) => ({ at: new Date(), type: "package.received", participantId });

  test("takes rows of any text and any JSON as they are", async () => {
    const { gateway } = await install();
    const texts = ["", "NULL", 'a "b" \\c', "{1,2}", "two\nlines\r\t", " Zoë 😀 ", null];
    const items = [...texts, { list: texts }, [], 0, false].map((value, index) => ({
      text: texts[index] ?? null,
      value,
    }));
    const table = (rows) => unnestRows(rows, { text: "text", value: "json" });
    const read = async (rows) =>
      (await statement`select * from ${table(rows)}`.execute(gateway.ledger.db)).rows;
    expect(await read(items)).toEqual(items);
    // Columns that need no escaping, or hold only nulls, travel in shorter forms.
    const plain = items.filter(({ text }) => !text?.includes('"'));
    const onlyTexts = plain.flatMap(({ text }) => (text === null ? [] : { text, value: null }));
    for (const rows of [plain, onlyTexts]) expect(await read(rows)).toEqual(rows);
    expect(await read([{}])).toEqual([{ text: null, value: null }]);
    expect(await read([])).toEqual([]);
  });

  test("commits waiting work together, and what fails takes nothing else along", async () => {
    const { gateway, sql } = await install();
    const write = (name) =>
      gateway.ledger.sharedTransaction(async (tx) => {
        await recordEvent(tx, event(name));
        if (name === "bad") throw new Error("refused");
        return name;
      });
    const commits = () =>
      sql(`select string_agg(participant_id, ' ' order by participant_id) as names
        from event group by xid order by 1`);

    expect(await Promise.all(["a", "b", "c"].map(write))).toEqual(["a", "b", "c"]);
    expect(await commits()).toEqual([{ names: "a b c" }]);

    const outcomes = await Promise.allSettled(["d", "bad", "e"].map(write));
    expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual([
      "d",
      "refused",
      "e",
    ]);
    expect(await commits()).toEqual([{ names: "a b c" }, { names: "d" }, { names: "e" }]);
  });

  test("work that waits for a lock does not keep the rest of its transaction waiting", async () => {
    const { ledger } = (await install()).gateway;
    const [taken, released] = [latch(), latch()];
    const holder = ledger.transaction(async (tx) => {
      await lockUntilCommit(tx, "busy");
      taken.open();
      await released.opened;
    });
    await taken.opened;
    const [waiting, free] = ["busy", "free"].map((name) =>
      ledger.sharedTransaction((tx) => lockUntilCommit(tx, name).then(() => name)),
    );
    expect(await Promise.race([waiting, free])).toBe("free");
    released.open();
    expect(await holder.then(() => waiting)).toBe("busy");
  });

  test("parts of one transaction that want the same lock take turns, or are run apart", async () => {
    const { ledger } = (await install()).gateway;
    const inside = new Set();
    let most = 0;
    const locking = (names) =>
      ledger.sharedTransaction(async (tx) => {
        for (const name of names) await lockUntilCommit(tx, name);
        most = Math.max(most, inside.add(tx).size);
        await recordEvent(tx, event(names.join()));
        inside.delete(tx);
        return names.join();
      });
    expect(await Promise.all(times(5, () => locking(["a"])))).toEqual(Array(5).fill("a"));
    expect(
      await Promise.all(
        [
          ["a", "b"],
          ["b", "a"],
        ].map(locking),
      ),
    ).toEqual(["a,b", "b,a"]);
    expect(most).toBe(1);
  });

  test("a value that PostgreSQL refuses fails only the lookup that gave it", async () => {
    const site = await install();
    await site.start();
    await site.receive(sample("2021-000101"));
    const [{ id }] = await site.sql("select id from package");
    const found = await Promise.allSettled(
      [id, "no uuid", newId(), id.toUpperCase()].map((one) =>
        findPackage(site.gateway.ledger.db, one),
      ),
    );
    expect(found.map(({ value, reason }) => value?.id ?? reason?.code)).toEqual([
      id,
      "22P02",
      undefined,
      id,
    ]);
  });

  test("a statement that was prepared before a migration works again after it", async () => {
    const { gateway, sql } = await install();
    const find = () =>
      findPackage(gateway.ledger.db, newId()).then(
        () => "works",
        () => "fails",
      );
    expect(await find()).toBe("works");
    await sql("alter table package add column from_a_later_release text");
    await expect.poll(find).toBe("works");
  });
});

describe("packages that travel together", () => {
  /** Each worker finds all of its work waiting. */
  async function carry(pairs, settings) {
    const site = await install(settings);
    for (const [index, pair] of pairs.entries()) await site.drop(pair, `pair-${index}`);
    await site.start("ingest");
    await expect.poll(site.inbox).toEqual([]);
    await site.start("validate", "deliver");
    await site.idle();
    return site;
  }
  const countBy = async ({ sql }, table) =>
    Object.fromEntries(
      (await sql(`select state, count(*)::integer from ${table} group by 1`)).map(Object.values),
    );

  test("share commits, and each gets its own folder, history and trace of steps", async () => {
    const messages = times(40, (number) => sample("2021-000102", {}, { number }));
    const site = await carry(await Promise.all(messages.map((message) => pairOf([message]))));

    const folders = (await site.deliveries()).map(({ messages: [only, ...more] }) => [
      only.header.messageId,
      ...more,
    ]);
    expect(folders.sort()).toEqual(messages.map(({ header }) => [header.messageId]).sort());
    expect(
      await site.sql(`select distinct string_agg(type, ' ' order by id) as history
        from event where package_id is not null group by package_id`),
    ).toEqual([{ history: "package.received message.accepted package.checked package.delivered" }]);
    expect(
      await site.sql(
        `select distinct string_agg(worker, ' ' order by worker) as workers from step group by package_id`,
      ),
    ).toEqual([{ workers: "deliver ingest validate" }]);
    const [{ commits }] = await site.sql(
      "select count(distinct xid)::integer as commits from event",
    );
    expect(commits).toBeLessThan(3 * messages.length);
  });

  test("are told from their copies", async () => {
    const message = sample("2021-000102");
    const envelopes = await Promise.all(times(5, () => pairOf([message])));
    const site = await carry([...envelopes, ...envelopes]);
    expect(await countBy(site, "package")).toEqual({ delivered: 1, checked: 4, duplicate: 5 });
    expect(await countBy(site, "message")).toEqual({ accepted: 1, duplicate: 4 });
    expect(await site.delivered()).toHaveLength(1);
  });

  test("join one case if they belong to one process", async () => {
    const process = { businessProcessId: "one process" };
    const site = await carry(
      await Promise.all(times(12, () => pairOf([sample("2021-000101", process, { number: 1 })]))),
    );
    expect(await site.sql("select count(*)::integer from message group by case_id")).toEqual([
      { count: 12 },
    ]);
    expect(await site.sql("select type from event where type like 'case.%'")).toEqual([
      { type: "case.opened" },
    ]);
  });

  test("that wait for their case leave the API and other mail their connections", async () => {
    const process = { businessProcessId: "one process" };
    const ofTheCase = () => pairOf([sample("2021-000101", process, { number: 1 })]);
    const site = await office();
    await site.drop(await ofTheCase());
    await site.idle();
    const holder = new pg.Client(site.env.DATABASE_URL);
    await holder.connect();
    onTestFinished(() => holder.end());
    await holder.query("begin; select from business_case for update");
    for (const pair of await Promise.all(times(30, ofTheCase))) await site.drop(pair);
    await expect
      .poll(() => site.sql("select from work where starts > 0 and queue = 'validate'"))
      .toHaveLength(30);

    await site.drop(await pairOf([sample("2021-000102")]));
    await expect.poll(() => site.delivered()).toHaveLength(2);
    const client = await clientOf(site);
    expect((await client.post("/tokens", { name: "new", role: "reader" })).status).toBe(201);
    expect((await client.get("/messages")).status).toBe(200);
    await holder.query("rollback");
    await site.idle();
    expect(await site.delivered()).toHaveLength(32);
    expect(site.logs.filter(({ error }) => error)).toEqual([]);
  });

  test("are small only if they are small when unpacked", async () => {
    const message = sample("2021-000102");
    const [xml, ...documents] = entriesOf([message]);
    const padded = { ...xml, content: `${xml.content}${" ".repeat(600_000)}` };
    const site = await carry([
      await pairOf([message], [padded, ...documents]),
      await pairOf([sample("2021-000102")]),
    ]);
    const ids = await site.sql("select id from package where data_size < 20000 order by pair_name");
    const records = await Promise.all(ids.map(({ id }) => findPackage(site.gateway.ledger.db, id)));
    expect(records.map(isSmall)).toEqual([false, true]);
  });

  test("do not suffer from one that the ledger refuses", async () => {
    const messages = times(12, (number) => sample("2021-000102", {}, { number }));
    const site = await install();
    await site.sql(
      `alter table message add constraint refusing check (message_id <> '${messages[5].header.messageId}')`,
    );
    for (const message of messages) await site.drop(await pairOf([message]));
    await site.start();
    await expect.poll(() => countBy(site, "package")).toEqual({ delivered: 11, received: 1 });

    await site.sql("alter table message drop constraint refusing");
    await site.idle();
    expect(await site.delivered()).toHaveLength(12);
  });
});
