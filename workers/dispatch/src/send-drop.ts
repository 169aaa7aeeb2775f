import { existsSync } from "node:fs";
import { readdir, readFile, rename, stat } from "node:fs/promises";
import { join } from "node:path";
import { isRecord } from "@weibel/codec";
import {
  filesIn,
  isZipName,
  parseJson,
  REFUSED,
  Refusal,
  refusal,
  SENT,
  type SendResult,
  send,
  sendPayload,
  TAKEN,
} from "@weibel/operations";
import { type Gateway, makeSubfolder, writeDurably } from "@weibel/runtime";
import { z } from "zod";

const RESULT = "result.json";

/** In the place of message JSON, for a payload whose header does not say where it goes. */
const payloadNote = z.strictObject({
  payload: z.string(),
  to: z.string().optional(),
  type: z.coerce.string().optional(),
  as: z.string().optional(),
  idempotencyKey: z.string().min(1).optional(),
});

/** Sends a zip, or a folder that holds one JSON file with what it names, or just one zip. */
export async function sendDrop(
  gateway: Gateway,
  path: string,
  options: { dryRun?: boolean; fallbackKey?: string },
): Promise<SendResult> {
  const { dryRun, fallbackKey } = options;
  if ((await stat(path)).isFile())
    return sendPayload(gateway, { path, dryRun, idempotencyKey: fallbackKey });
  const entries = await readdir(path, { withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile() && !entry.name.startsWith(".") && entry.name !== RESULT)
    .map(({ name }) => name);
  const [only = ""] = files;
  if (files.length === 1 && isZipName(only)) return sendDrop(gateway, join(path, only), options);
  const [request, another] = files.filter((name) => /\.jsonl?$/i.test(name));
  if (!request || another)
    throw refusal("send.json", "", "Put exactly one .json file, or one .zip, into the folder.");
  const json = parseJson(await readFile(join(path, request)));
  if (isRecord(json) && "payload" in json) {
    const note = payloadNote.safeParse(json).data;
    if (!note)
      throw refusal(
        "send.json",
        "",
        "Beside payload, give at most to, type, as and idempotencyKey.",
      );
    if (!files.includes(note.payload))
      throw refusal("file.missing", "payload", "The folder has no such file.");
    return sendPayload(gateway, {
      idempotencyKey: fallbackKey,
      ...note,
      path: join(path, note.payload),
      dryRun,
    });
  }
  const hasKey = isRecord(json) && typeof json.idempotencyKey === "string";
  const idempotencyKey = hasKey ? undefined : fallbackKey;
  return send(gateway, { json, files: filesIn(path, { confined: true }), dryRun, idempotencyKey });
}

/** Sends a taken drop, and moves it to `_sent` or `_refused` with its result. */
export async function finishDrop(gateway: Gateway, root: string, takenName: string): Promise<void> {
  const path = join(root, TAKEN, takenName);
  const [id = "", ...words] = takenName.split(" ");
  const result = await sendDrop(gateway, path, { fallbackKey: id }).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    return { ok: false, findings: error.findings };
  });
  const outcome = join(root, result.ok ? SENT : REFUSED);
  await makeSubfolder(outcome);
  const usual = join(outcome, words.join(" "));
  const target = existsSync(usual) ? `${usual}.${id}` : usual;
  const resultFile = (await stat(path)).isFile() ? `${target}.${RESULT}` : join(path, RESULT);
  await writeDurably(resultFile, [`${JSON.stringify(result, null, 2)}\n`]);
  await rename(path, target);
  const rules = result.findings.map(({ rule }) => rule);
  gateway.log[result.ok ? "info" : "warn"](
    { rules },
    `dropped folder ${result.ok ? "queued" : "refused"}`,
  );
}
