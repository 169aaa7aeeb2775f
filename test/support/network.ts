import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { openPayload, readXml } from "@weibel/codec";
import { checkAgainstXsd, countPending, filesIn, listCases, send } from "@weibel/operations";
import { createLogger, RunningLoop } from "@weibel/runtime";
import { expect, onTestFinished } from "vitest";
import { LoopbackNetwork } from "../../packages/cli/src/demo/loopback.js";
import { office, participants, testClock } from "./office.js";
import { reference, schemasFolder } from "./reference.js";
import { samplePdf } from "./samples.js";
import { scratchFolder } from "./scratch.js";

/**
 * Separate installations, one for each named participant, on one loopback network and one clock.
 * `network({ fund: {}, otherFund: { sending: … } })` gives `{ fund, otherFund, sedex, settle }`.
 */
export async function network(members, clock = testClock()) {
  const sedex = new LoopbackNetwork(await scratchFolder(), clock);
  const sites = {};
  for (const [name, settings] of Object.entries(members)) {
    sites[name] = await office({ participants: [participants[name]], ...settings }, { clock });
    sedex.connect(sites[name].config);
  }
  const running = new RunningLoop(sedex, createLogger(process.stderr));
  onTestFinished(() => running.stop());

  async function isAtRest() {
    const before = sedex.activity;
    let pending = 0;
    for (const site of Object.values(sites)) pending += await countPending(site.gateway);
    await sedex.turn();
    return pending === 0 && sedex.activity === before;
  }
  return { ...sites, sedex, clock, settle: () => expect.poll(isAtRest).toBe(true) };
}

/** A draft's attachment whose file `draftFiles` will write. */
export const doc = (documentType, pathFileName = `${documentType}.pdf`, more = {}) => ({
  documentType,
  file: [{ pathFileName }],
  ...more,
});

/** Writes a PDF that shows its own path, for every file that the draft names. */
export async function draftFiles(folder, { header }) {
  for (const { pathFileName } of header.attachment?.flatMap(({ file }) => file) ?? []) {
    await mkdir(dirname(join(folder, pathFileName)), { recursive: true });
    await writeFile(join(folder, pathFileName), samplePdf(pathFileName));
  }
}

export function draft(key, header = {}, content = {}) {
  const [messageType, subMessageType] = key ? key.split("-") : [];
  return { header: { messageType, subMessageType, ...header }, content };
}

export async function sendFrom(site, json, options = {}) {
  const folder = await scratchFolder();
  await draftFiles(folder, json);
  return send(site.gateway, { json, files: filesIn(folder), ...options });
}

/** The rule ids of the errors for which an operation is refused. */
export function refusedFor(operation) {
  return operation.then(
    () => "not refused",
    (error) => error.findings?.filter((f) => f.severity === "error").map((f) => f.rule) ?? error,
  );
}

/** `state step: steps…` for each case, oldest first. */
export async function casesOf(site, query) {
  const cases = await listCases(site.gateway, query);
  return cases
    .reverse()
    .map(({ state, messages }) => `${state}: ${messages.map((m) => m.step).join(", ")}`);
}

/** A zip's files by path. */
export async function unzip(path) {
  const payload = await openPayload(path);
  const files = {};
  for (const file of [...payload.messages, ...payload.files])
    files[file.path] = await buffer(file.read());
  await payload.close();
  return files;
}

/**
 * Checks all that crossed the network against the publishers' XSDs, and gives the namespaces that it
 * has checked. A message without an XSD fails, unless its namespace is among the `unpublished`.
 * Without WEIBEL_REFERENCE it says that it has checked nothing.
 */
export async function expectValidTraffic(sedex, { folder = schemasFolder, unpublished = [] } = {}) {
  const checked = new Set();
  expect(sedex.carried, "the traffic").not.toEqual([]);
  if (!reference) {
    console.warn("The traffic was not checked against XSDs, since WEIBEL_REFERENCE is not set.");
    return checked;
  }
  for (const { envelopePath, dataPath } of sedex.carried) {
    const messages = Object.entries(await unzip(dataPath)).filter(([path]) =>
      path.endsWith(".xml"),
    );
    for (const xml of [await readFile(envelopePath), ...messages.map(([, bytes]) => bytes)]) {
      const { namespace } = readXml(xml);
      const faults = await checkAgainstXsd(folder, namespace, xml);
      const isExcused = ({ rule }) => rule === "xsd.missing" && unpublished.includes(namespace);
      expect(
        faults.filter((fault) => !isExcused(fault)),
        namespace,
      ).toEqual([]);
      if (faults.length === 0) checked.add(namespace);
    }
  }
  return checked;
}
