import { buffer } from "node:stream/consumers";
import {
  type Envelope,
  editHeader,
  type HeaderEdit,
  isSafePath,
  openPayload,
  payloadOf,
  tidyPath,
  xs,
  type ZipInput,
} from "@weibel/codec";
import { findPackage, newId, type StoredMessage } from "@weibel/ledger";
import {
  FORWARD,
  filePathsOf,
  type HeaderOutline,
  hasErrors,
  isWhole,
  type Message,
  outlineOf,
  pathFileNamesOf,
  readMessage,
} from "@weibel/rules";
import { type Gateway, OperatorError } from "@weibel/runtime";
import { RuleRefusal } from "../requests/refusal.js";
import { type Packed, packPayload } from "../sending/outgoing-package.js";
import { schemasOf } from "../types/schemas.js";

interface Hop {
  from: string;
  to: string;
  messageId: string;
  now: Date;
  /** The envelope that the form came in, which stands in for what its header lacks. */
  came: Envelope | null;
}

/** The header's elements before `action`, as far as a form has them. One that is missing is added in its place. */
// biome-ignore format: a list
const ORDER = [
  "senderId", "originalSenderId", "recipientId", "messageId", "businessProcessId",
  "ourBusinessReferenceId", "messageType", "subMessageType", "sendingApplication", "subject",
  "messageDate", "initialMessageDate", "action",
];

/** The only header elements that §3.9 changes. On a second hop, the portal's id and date stay. */
function forwardingEdits(
  header: HeaderOutline,
  { from, to, messageId, now, came }: Hop,
): HeaderEdit[] {
  const date = [header.messageDate, came?.messageDate].find(
    (text) => xs.dateTime.safeParse(text).success,
  );
  const values: Record<string, string | undefined> = {
    senderId: from,
    originalSenderId: header.originalSenderId ? undefined : came?.senderId,
    recipientId: to,
    messageId,
    messageDate: xs.formatDateTime(now),
    initialMessageDate: header.initialMessageDate ? undefined : date,
    action: FORWARD,
  };
  return ORDER.flatMap((name, index) => {
    const value = values[name];
    return value === undefined ? [] : [{ name, value, after: ORDER.slice(0, index).reverse() }];
  });
}

/** Packs a received form for its next hop, from the archived original. */
export async function packForwarding(
  gateway: Gateway,
  form: StoredMessage,
  to: string,
): Promise<{ packed: Packed; message: Message }> {
  const { config, ledger, archive, clock } = gateway;
  const record = await findPackage(ledger.db, form.packageId);
  if (!record) throw new OperatorError("The form's package is not in the ledger.");
  const payload = await openPayload(archive.dataPathOf(record), config.limits);
  try {
    const original = payload.messages.find(({ index }) => index === form.entry);
    if (!original) throw new OperatorError("The form is not in its archived package.");
    const id = newId();
    const { header } = outlineOf(form.body ?? {});
    const hop = {
      from: form.participantId,
      to,
      messageId: id,
      now: clock.now(),
      came: record.envelope,
    };
    const xml = editHeader(await buffer(original.read()), forwardingEdits(header, hop));

    // Each file goes where the form's own XML says that it is, so that the next office finds it.
    const { outline } = await readMessage({ ...payloadOf([]), format: "xml" }, original, {
      limits: config.limits,
    });
    const paths = filePathsOf(payload);
    const files = new Map<string, ZipInput["content"]>();
    for (const [pathFileName, file] of paths.meantBy(pathFileNamesOf(outline.header))) {
      if (!(await isWhole(file))) continue;
      files.set(isSafePath(tidyPath(pathFileName)) ? tidyPath(pathFileName) : file.path, file.read);
    }
    for (const { index, path, read } of payload.messages.length === 1 ? payload.files : []) {
      if (record.strayEntries.includes(index)) files.set(path, read);
    }

    // The portal's faults are not ours to mend, so the form is read as its recipient will read it.
    const edited = {
      ...original,
      size: xml.length,
      read: async function* () {
        yield xml;
      },
    };
    const options = { limits: config.limits, schemas: await schemasOf(config), thorough: true };
    const { message } = await readMessage({ ...payloadOf([]), format: "xml" }, edited, options);
    if (hasErrors(message.findings)) throw new RuleRefusal(message.findings);
    const entries = [
      { path: original.path, content: xml },
      ...[...files].map(([path, content]) => ({ path, content })),
    ];
    return { packed: await packPayload(gateway, id, entries), message };
  } finally {
    await payload.close();
  }
}
