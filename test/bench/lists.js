import { join } from "node:path";
import { offices } from "../../packages/cli/dist/demo/cast.js";
import { connect, decreeTable, insuredTable, personTable } from "./inputs.js";
import { finish, insist, seconds, site } from "./site.js";

const READERS = [
  "ingest",
  "validate",
  "deliver",
  "process-rp",
  "dispatch",
  "respond-within-14-days",
];

/** A statement, an inventory and a premium query, with each of the canton's workers in a process of its own. */
export async function lists(bench) {
  const [few, many] = [bench.scaled(50_000), bench.scaled(500_000)];
  const small = await writeAndRead(bench, few);
  const large = await writeAndRead(bench, many);
  for (const [who, megabytes] of Object.entries(large)) {
    const growth = Math.round((megabytes / small[who] - 1) * 100);
    const figure = `${megabytes} MB for ${many}, ${small[who]} MB for ${few} (${growth}%)`;
    bench.report(who, figure, megabytes < 400 && growth <= 20);
  }
}

async function writeAndRead(bench, count) {
  const [agency, insurer] = [await site(bench, "agency"), await site(bench, "insurer")];
  const year = new Date().getFullYear() - 1;
  bench.progress(`filling a register and a ledger with ${count}`);
  await insurer.cli("rp", "import-insured", await insuredTable(insurer, count));
  await insurer.cli(
    "rp",
    "take-over",
    await decreeTable(insurer, count, year, { senderId: offices.agency }),
  );
  // An inventory is of a past day, on which the register must have been known.
  await insurer.sql(`update rp_insured set known_on = '${year}-01-01'`);

  const sender = await insurer.serve("up");
  const readers = await Promise.all(READERS.map((worker) => agency.serve("run", worker)));
  const settle = await connect(bench, agency, insurer);
  const period = ["--begin-date", `01.${year}`, "--end-date", `12.${year}`, "--to", offices.agency];
  const memory = {};
  for (const [list, ...options] of [
    ["statement", String(year)],
    ["inventory", "--inventory-date", `31.12.${year}`, ...period],
  ]) {
    const writing = await seconds(async () => {
      const { json, megabytes } = await insurer.cli("rp", list, ...options);
      insist(`Records in the ${list}`, json.lists[0].records, count);
      memory[`weibel rp ${list}`] = megabytes;
    });
    bench.progress(`${list} of ${count} written`);
    const reading = await seconds(settle);
    bench.report(
      `The ${list} of ${count}`,
      `written in ${writing.toFixed(0)} s, delivered in ${reading.toFixed(0)} s`,
    );
  }
  Object.assign(memory, await askForPremiums(bench, { agency, insurer, settle }, count));
  await agency.cli("rp", "run", "--no-wait");
  while ((await agency.count("rp_run where state = 'processing'")) > 0)
    await agency.sql("select pg_sleep(0.2)");
  insist("Records in the agency's ledger", await agency.count("rp_statement_record"), count);
  insist("Lists delivered", await agency.count("package where state = 'delivered'"), 3);
  await finish(bench, sender, ...readers);
  for (const [index, worker] of READERS.entries())
    memory[worker] = (await readers[index].stop()).megabytes;
  memory["The sender's weibel up"] = (await sender.stop()).megabytes;
  await bench.services.clear();
  return memory;
}

async function askForPremiums(bench, { agency, insurer, settle }, count) {
  const [year, people] = [String(new Date().getFullYear()), await personTable(agency, count)];
  const memory = {};
  const asking = await seconds(async () => {
    const query = await agency.cli("rp", "query-premiums", year, people, "--to", offices.insurer);
    memory["weibel rp query-premiums"] = query.megabytes;
    await settle();
  });
  bench.progress(`premium query of ${count} delivered`);
  const answering = await seconds(async () => {
    await insurer.cli("rp", "run", "--no-wait");
    await settle();
  });
  const saved = await agency.cli("rp", "premiums", "--output", join(agency.folder, "premiums.csv"));
  insist("People in the saved answer", saved.json.people, count);
  memory["weibel rp premiums"] = saved.megabytes;
  bench.report(
    `The premium query of ${count}`,
    `delivered in ${asking.toFixed(0)} s, answered in ${answering.toFixed(0)} s`,
  );
  return memory;
}
