import { findByMessageId, keyHash } from "@weibel/ledger";
import {
  composeFormOf,
  type Entries,
  type Finding,
  FormReading,
  LEADING,
  type Message,
  RECIPIENT,
} from "@weibel/rules";
import { words } from "@weibel/words";
import { StaleRefusal } from "../requests/acting.js";
import { idsOf } from "../requests/participants.js";
import { Refusal, RuleRefusal, sendingFindings } from "../requests/refusal.js";
import type { View } from "../requests/view.js";
import { keysOfAnySender, queuedUnder } from "../sending/queue-once.js";
import { type SendRequest, send } from "../sending/send.js";
import { UNKNOWN_OFFICE } from "./directory.js";
import type { DraftFolder } from "./drafts.js";
import { nameOfRequest, type Setting } from "./setting.js";

export interface OpenDraft {
  folder: DraftFolder;
  setting: Setting;
  entries: Entries;
}

/** What would be sent. */
export interface DraftPreview {
  message: Message;
  recipientId: string;
  /** For each `pathFileName`, the file in the draft's folder. */
  files: ReadonlyMap<string, string>;
  /** Stands for all that the clerk is shown, so that nothing else is sent in its place. */
  revision: string;
}

function requestOf({ folder, setting, entries }: OpenDraft) {
  const { type, sender, known, directory, request, replaced } = setting;
  const reading = new FormReading(composeFormOf(type, known, entries), entries.get(LEADING));
  const to =
    setting.recipientId ??
    directory.recipientMeantBy(entries.get(RECIPIENT) ?? "", type, sender.id);
  const { header, content } = reading.json;
  const numbers = {
    messageType: type.messageType,
    subMessageType: type.subMessageType || undefined,
  };
  const sending: SendRequest = {
    json: { header: { ...header, ...numbers }, content },
    files: (pathFileName) => folder.file(reading.files.get(pathFileName) ?? ""),
    ...{ to, as: sender.id, replyTo: nameOfRequest(request), wholePerson: true },
    replaces: replaced && `message:${replaced.id}`,
  };
  const revision = keyHash(sending, [...reading.files], setting.earlierReply?.id);
  return { reading, sending, revision };
}

/** Runs every check of a sending. The findings have the paths of the compose form's parts. */
export async function checkDraft(
  view: View,
  draft: OpenDraft,
): Promise<{ findings: Finding[]; preview?: DraftPreview | undefined }> {
  const { reading, sending, revision } = requestOf(draft);
  const { findings, message } = await send(view, { ...sending, dryRun: true }).catch(
    (error: unknown) => {
      if (error instanceof RuleRefusal) return { findings: error.findings, message: undefined };
      throw error;
    },
  );
  const located = findings.map((finding) => reading.locate(finding));
  const { to: recipientId } = sending;
  if (recipientId) {
    const preview = message && { message, recipientId, files: reading.files, revision };
    return { findings: located, preview };
  }
  const others = located.filter(({ path }) => path !== RECIPIENT);
  return { findings: [...sendingFindings([UNKNOWN_OFFICE]), ...others] };
}

const idempotencyKeyOf = ({ key }: DraftFolder) => `draft ${key}`;

/** The ledger's id of the message that a draft has become. Its folder is then of no more use. */
export async function sentFrom(view: View, folder: DraftFolder): Promise<string | undefined> {
  const sent = await queuedUnder(view, keysOfAnySender(view, idempotencyKeyOf(folder)));
  if (!sent) return undefined;
  await folder.remove();
  const ours = idsOf(view.config.participants);
  const [message] = await findByMessageId(view.ledger.db, sent.messageId, ours, ["outgoing"]);
  if (message) return message.id;
  throw new Refusal("pruned", words.sendRefusals.draftPruned);
}

/**
 * Sends a draft as it was shown in `revision`, once however often it is asked. Gives the ledger's id
 * of the message, or nothing if the draft has changed or is refused now, and so needs another look.
 * Gives the refusal if something has happened in its case since `view.seen`.
 */
export async function sendDraft(view: View, draft: OpenDraft, revision: string) {
  const request = requestOf(draft);
  let failure: unknown;
  if (request.revision === revision) {
    const idempotencyKey = idempotencyKeyOf(draft.folder);
    await send(view, { ...request.sending, idempotencyKey }).catch((error: unknown) => {
      failure = error;
    });
  }
  // The first of two clicks takes the files away under the second, which then fails in any manner.
  const id = await sentFrom(view, draft.folder);
  if (id || failure === undefined || failure instanceof RuleRefusal) return id;
  if (failure instanceof StaleRefusal) return failure;
  throw failure;
}
