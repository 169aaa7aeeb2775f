import {
  announce,
  type Db,
  type Form,
  findForm,
  findMessage,
  findPackage,
  formIdentity,
  hasSurelyFailed,
  insertForm,
  lockPackage,
  moveForm,
  movePackage,
  type Package,
  recordEvent,
  resolveRejections,
  type StoredMessage,
} from "@weibel/ledger";
import { contactOf, familyOfMessage, findingSchema, outlineOf } from "@weibel/rules";
import { currentTraceparent, type Gateway, inSpan } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import { requireUnsettled } from "../receiving/release.js";
import { rowId } from "../requests/paging.js";
import { idsOf, participantsFor } from "../requests/participants.js";
import { RuleRefusal, refusal } from "../requests/refusal.js";
import { findNamedMessages, whyNotOne } from "../sending/predecessor.js";
import { recordOutgoing } from "../sending/record-outgoing.js";
import { packForwarding } from "./pack-forwarding.js";
import { checkCompanions, checkTarget } from "./target.js";

// A form that has reached the wrong office must end up at exactly one right one. Packing it takes
// too long to do under a lock, so it is packed first, and the transaction then checks that the form
// is still where it was seen.

export const forwardResultSchema = z.object({
  ok: z.literal(true),
  messageId: z.string().describe("Of the new message"),
  packageId: z.string(),
  to: z.string(),
  findings: z.array(findingSchema),
});

export type ForwardResult = z.output<typeof forwardResultSchema>;

/**
 * The one received message that a user names, be it accepted or rejected. One that has no usable id
 * of its own goes by the ledger's. Of several, `prefer` says which kind is meant.
 */
export async function findReceived(
  gateway: Gateway,
  name: string,
  as: string | undefined,
  prefer: "accepted" | "rejected" = "accepted",
) {
  const named = await findNamedMessages(gateway, name, as, ["accepted", "rejected"]);
  const current = named.filter(({ resolution }) => resolution !== "reprocessed");
  const preferred = current.filter(({ state }) => state === prefer);
  const [message, another] = preferred.length > 0 ? preferred : current;
  if (message?.body && !another) return message;
  const row =
    !message && rowId.safeParse(name).success && (await findMessage(gateway.ledger.db, name));
  const ours = idsOf(participantsFor(gateway.config, as));
  if (row && row.direction === "in" && ours.includes(row.participantId)) return row;
  const [why, ids] = [whyNotOne(current), current.map(({ id }) => id)];
  throw refusal(
    "forward.message",
    "messageId",
    another ? words.refusals.orLedgerIds({ why, ids }) : why,
  );
}

/** What `weibel release` means by a name: the held form that has it, else the rejected message. */
export async function findWithheld(gateway: Gateway, name: string, as: string | undefined) {
  const found = await findReceived(gateway, name, as);
  const isHeld = (await findForm(gateway.ledger.db, found.id))?.state === "held";
  return isHeld ? found : findReceived(gateway, name, as, "rejected");
}

/** A rejected eForm has taken no way yet, so it has no row. */
export function isRejectedForm({ state, body }: StoredMessage): boolean {
  return state === "rejected" && body !== null && familyOfMessage(body) === "eform";
}

export async function formOf(
  { ledger }: Gateway,
  message: StoredMessage,
): Promise<Form | undefined> {
  const form = await findForm(ledger.db, message.id);
  if (form || isRejectedForm(message)) return form;
  const contact = Object.values(contactOf(outlineOf(message.body ?? {}).header) ?? {}).join(", ");
  const sender = message.partnerId;
  const advice = contact
    ? words.forwardRefusals.onlyFormsCall({ sender, contact })
    : words.forwardRefusals.onlyForms({ sender });
  throw refusal("forward.type", "header.messageType", advice);
}

/** The sending that has taken the form away, unless it has surely failed. */
export async function standingForwarding({ ledger }: Gateway, { forwardedIn }: Form) {
  if (!forwardedIn || (await hasSurelyFailed(ledger.db, forwardedIn))) return undefined;
  return findPackage(ledger.db, forwardedIn);
}

/** Throws `Refusal` unless the form may leave now. Gives its row, if it has one yet. */
export async function requireForwardable(
  gateway: Gateway,
  received: StoredMessage,
  unconfirmed = false,
): Promise<Form | undefined> {
  const known = await formOf(gateway, received);
  const earlier = known && (await standingForwarding(gateway, known));
  if (!earlier || (isGivenUp(earlier) && unconfirmed)) return known;
  const advice = words.forwardRefusals[isGivenUp(earlier) ? "mayHaveReached" : "already"];
  throw refusal("forward.message", "messageId", advice({ office: earlier.partnerId ?? "" }));
}

export function isGivenUp({ state }: Package): boolean {
  return state === "failed" || state === "dismissed";
}

/**
 * Forwards a received eForm (§3.9). `rules` names the operator's rules that asked for it. With
 * `unconfirmed`, a person vouches that an earlier forwarding, which was given up, has not arrived.
 */
export async function forwardForm(
  gateway: Gateway,
  received: StoredMessage,
  to: string,
  rules?: string[],
  { unconfirmed = false }: { unconfirmed?: boolean | undefined } = {},
): Promise<ForwardResult> {
  const { config, ledger, archive, clock } = gateway;
  const { participantId, messageType, messageId } = received;
  const known = await requireForwardable(gateway, received, unconfirmed);
  const warnings = checkTarget(config, received, to);
  if (rules && known?.state !== "routing") throw changedMeanwhile();

  const parent = rules
    ? undefined
    : ((await findPackage(ledger.db, received.packageId))?.traceparent ?? null);
  return inSpan("forward", { parent }, async () => {
    const { packed, message } = await packForwarding(gateway, received, to);
    await ledger
      .transaction(async (tx) => {
        const at = clock.now();
        const form = known ?? (await passOnRejected(tx, received, at));
        // The failed sending must not be sent again, now that the form has gone elsewhere.
        if (form.forwardedIn && !(await giveUp(tx, form.forwardedIn, unconfirmed, at))) {
          throw changedMeanwhile();
        }
        warnings.push(...(await checkCompanions(tx, received, to, rules !== undefined)));
        await recordOutgoing(gateway, tx, packed, {
          participantId,
          partnerId: to,
          messageType,
          family: "eform",
          message,
        });
        if (
          !(await moveForm(tx, form, {
            state: "forwarded",
            forwardedIn: packed.id,
            rules,
            changedAt: at,
          }))
        ) {
          throw changedMeanwhile();
        }
        const detail = { messageId, to, newMessageId: packed.id, rules };
        const event = {
          at,
          type: "form.forwarded",
          participantId,
          packageId: received.packageId,
          messageRow: received.id,
          detail,
        } as const;
        if (form.state === "delivered") await announce(tx, event, currentTraceparent());
        else await recordEvent(tx, event);
      })
      .catch(async (error: unknown) => {
        // After any other failure the commit may have gone through, so the payload stays.
        if (error instanceof RuleRefusal) await archive.remove(packed.id);
        throw error;
      });
    const findings = [...warnings, ...message.findings];
    return { ok: true, messageId: packed.id, packageId: packed.id, to, findings };
  });
}

/** Takes a rejected form off the list of what needs a person, and gives it its row. */
async function passOnRejected(tx: Db, { id, packageId }: StoredMessage, at: Date): Promise<Form> {
  const record = packageId ? await lockPackage(tx, packageId) : undefined;
  const rejected = await findMessage(tx, id);
  if (!record || rejected?.state !== "rejected") throw changedMeanwhile();
  await requireUnsettled(tx, rejected);
  const change = { from: rejected.resolution, to: "forwarded", event: "forwarded", at } as const;
  await resolveRejections(tx, record.id, { ...change, rows: [id] });
  return insertForm(
    tx,
    id,
    formIdentity(rejected.participantId, outlineOf(rejected.body ?? {})),
    at,
  );
}

/** Gives false if the sending is on its way again, or has arrived after all. */
async function giveUp(tx: Db, packageId: string, unconfirmed: boolean, at: Date): Promise<boolean> {
  const record = await lockPackage(tx, packageId);
  if (!unconfirmed && !(await hasSurelyFailed(tx, packageId))) return false;
  if (record?.state === "dismissed") return true;
  return movePackage(tx, packageId, { from: ["failed"], to: "dismissed", at });
}

function changedMeanwhile() {
  return refusal("forward.message", "messageId", words.forwardRefusals.meanwhile);
}
