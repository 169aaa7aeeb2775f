import { readdir, readFile, stat } from "node:fs/promises";
import { join, sep } from "node:path";
import { isRecord } from "@weibel/codec";
import {
  filesIn,
  isZipName,
  parseJson,
  refusal,
  type SendResult,
  send,
  sendPayload,
} from "@weibel/operations";
import { DENIED, errorCode, type Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";

export const RESULT = "result.json";

interface Options {
  dryRun?: boolean;
  dropId?: string;
}

/** In the place of message JSON, for a payload whose header does not say where it goes. */
const payloadNote = z.strictObject({
  payload: z.string(),
  to: z.string().optional(),
  type: z.coerce.string().optional(),
  as: z.string().optional(),
  idempotencyKey: z.string().min(1).optional(),
});

/** Sends a zip, or a folder that holds one JSON file with what it names, or just one zip. */
export async function sendDrop(gateway: Gateway, path: string, options: Options) {
  try {
    return await sendContents(gateway, path, options);
  } catch (error) {
    throw asRefusal(error, path) ?? error;
  }
}

/** For failures that lie in the drop itself, and would come again at every attempt. */
function asRefusal(error: unknown, drop: string) {
  const code = errorCode(error) ?? "";
  if (code === "ERR_FS_FILE_TOO_LARGE")
    return refusal("send.json", "", words.sendRefusals.jsonTooLarge);
  const path = error instanceof Error && "path" in error ? String(error.path) : "";
  if (!DENIED.includes(code) || !(path + sep).startsWith(drop + sep)) return undefined;
  return refusal("file.missing", "", words.sendRefusals.dropUnreadable);
}

async function sendContents(gateway: Gateway, path: string, options: Options): Promise<SendResult> {
  const { dropId } = options;
  if ((await stat(path)).isFile())
    return sendPayload(gateway, { ...options, path, idempotencyKey: dropId });
  const entries = await readdir(path, { withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile() && !entry.name.startsWith(".") && entry.name !== RESULT)
    .map(({ name }) => name);
  const [only = ""] = files;
  if (files.length === 1 && isZipName(only))
    return sendContents(gateway, join(path, only), options);
  const [request, another] = files.filter((name) => /\.jsonl?$/i.test(name));
  if (!request || another) throw refusal("send.json", "", words.sendRefusals.dropNotOne);
  const json = parseJson(await readFile(join(path, request)));
  if (isRecord(json) && "payload" in json) {
    const note = payloadNote.safeParse(json).data;
    if (!note) throw refusal("send.json", "", words.sendRefusals.dropNote);
    if (!files.includes(note.payload))
      throw refusal("file.missing", "payload", words.sendRefusals.dropLacksFile);
    return sendPayload(gateway, {
      ...options,
      idempotencyKey: dropId,
      ...note,
      path: join(path, note.payload),
    });
  }
  const hasKey = isRecord(json) && typeof json.idempotencyKey === "string";
  const idempotencyKey = hasKey ? undefined : dropId;
  return send(gateway, {
    ...options,
    json,
    files: filesIn(path, { confined: true }),
    idempotencyKey,
  });
}
