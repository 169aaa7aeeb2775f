import { join } from "node:path";
import { files } from "@weibel/codec";
import {
  type Drop,
  inPlace,
  queuedForDrop,
  REFUSED,
  RuleRefusal,
  SENT,
  witnessed,
} from "@weibel/operations";
import {
  DENIED,
  foldName,
  type Gateway,
  ifExists,
  listFolder,
  makeSubfolder,
  unless,
  writeDurably,
} from "@weibel/runtime";
import { RESULT, sendDrop } from "./send-drop.js";

/** Sends a taken drop, and moves it to `_sent` or `_refused` with its result. */
export async function finishDrop(gateway: Gateway, root: string, drop: Required<Drop>) {
  const path = join(root, drop.name);
  const { id, label, isInPlace } = drop.taken;
  const result = await outcomeOf(gateway, path, id);
  const stage = result.ok ? SENT : REFUSED;
  await makeSubfolder(join(root, stage));
  const placesOf = (name: string) =>
    [join(root, stage, name), join(root, inPlace(stage, name))] as const;
  const others = await Promise.all(placesOf(label).map((place) => ifExists(files.lstat(place))));
  const [below, beside] = placesOf(others.some(Boolean) ? `${label}.${id}` : label);

  const text = [`${JSON.stringify(result, null, 2)}\n`];
  const isInside = !isInPlace && (await unless([...DENIED, "EISDIR"], writeInside(path, text)));
  if (!isInside) await writeDurably(`${below}.${RESULT}`, text);
  await files.rename(path, isInPlace ? beside : below);
  const rules = result.findings.map(({ rule }) => rule);
  gateway.log[result.ok ? "info" : "warn"](
    { rules },
    `dropped folder ${result.ok ? "queued" : "refused"}`,
  );
}

/** The ledger is asked first. A drop that was sent and then shown as refused would be dropped again. */
async function outcomeOf(gateway: Gateway, path: string, dropId: string) {
  const queued = () => witnessed(gateway, () => queuedForDrop(gateway, dropId));
  try {
    return (await queued()) ?? (await sendDrop(gateway, path, { dropId }));
  } catch (error) {
    if (!(error instanceof RuleRefusal)) throw error;
    return (await queued()) ?? { ok: false, findings: error.findings };
  }
}

/** Gives false for a zip, and where the result could replace the user's `Result.json`. */
async function writeInside(path: string, text: string[]): Promise<boolean> {
  if ((await files.stat(path)).isFile()) return false;
  const isTwin = (name: string) => name !== RESULT && foldName(name) === foldName(RESULT);
  if ((await listFolder(path)).some(isTwin)) return false;
  // An earlier result may be another user's file, or a link that leads out of the folder.
  await ifExists(files.unlink(join(path, RESULT)));
  await writeDurably(join(path, RESULT), text);
  return true;
}
