import { words } from "@weibel/words";
import type { MessageType, Role } from "../catalogue/message-type.js";
import { fault, type RuleFault } from "../rulebook/index.js";
import type { Check, KnownRoles } from "./check.js";

/** The roles that an id's form leaves open. These are the ids of funds and IV offices. */
function rolesOfId(id: string): readonly Role[] | undefined {
  if (/^T?6-3(0[1-9]|1\d|2[0-57]|50)000-\d+$/.test(id)) return ["iv-office"];
  // Most cantons have their compensation fund run the premium reduction.
  if (/^T?6-[01]\d{5}-\d+$/.test(id)) return ["compensation-fund", "rp-agency"];
  return undefined;
}

/** The ids of insurers follow a habit, which is reason enough to stop a sending but not to doubt a sender. */
function rolesOfInsurerId(id: string): readonly Role[] | undefined {
  if (/^T?(6-956000|7-4)-\d+$/.test(id)) return ["suva"];
  return /^T?7-\d+-\d+$/.test(id) ? ["insurer"] : undefined;
}

/** The portal that sends the eForms (their specification, figure 15). It is no office. */
export function isPortal(id: string | undefined): boolean {
  return id === "4-382449-5" || id === "T4-382449-5";
}

interface Party {
  id: string | undefined;
  ownRoles: readonly Role[] | undefined;
  allowed: readonly Role[];
  onlyId: MessageType["senderId"];
}

const namesOf = (roles: readonly Role[]) => roles.map((role) => words.officeRoles[role]);

function objection(side: "sender" | "recipient", { id, ownRoles, allowed, onlyId }: Party) {
  if (id === undefined) return undefined;
  if (onlyId && officeOf(id) !== officeOf(onlyId)) return words.party[`${side}Id`]({ id: onlyId });
  const roles = ownRoles ?? rolesOfId(id);
  if (!roles || roles.some((role) => allowed.includes(role))) return undefined;
  return words.party[`${side}Role`]({ roles: namesOf(allowed) });
}

/** An office keeps its number across test ids and adapters. */
export function officeOf(id: string): string {
  return id.replace(/^T|-\d+$/g, "");
}

const RECIPIENT = "header.recipientId";

export const checkRoles: Check = function* (
  { header },
  type,
  { direction, roles, knownRoles, sentTo },
) {
  const { senderId, recipientId } = header;
  const sender = objection("sender", {
    id: senderId,
    ownRoles: direction === "sending" ? roles : undefined,
    allowed: type.senders,
    onlyId: type.senderId,
  });
  if (sender) yield fault("role.sender", "header.senderId", sender);
  if (direction === "receiving") return yield* misfit(type, recipientId, roles);
  const to = sentTo ?? recipientId;
  if (to !== undefined) yield* checkRecipient(type, { from: senderId, to, knownRoles });
};

function misfit(
  type: MessageType,
  id: string | undefined,
  ownRoles: Party["ownRoles"],
): RuleFault[] {
  const party = { id, ownRoles, allowed: type.recipients, onlyId: type.recipientId };
  const found = objection("recipient", party);
  return found ? [fault("role.recipient", RECIPIENT, found)] : [];
}

export const TO_OURSELVES = fault("send.recipient", RECIPIENT, words.party.ourselves);

/** Whether we may send or forward this type to this id. */
export function checkRecipient(
  type: MessageType,
  {
    from,
    to,
    knownRoles,
  }: { from: string | undefined; to: string; knownRoles: KnownRoles | undefined },
): RuleFault[] {
  // Premium reduction has its own check of partners, and these others have no roles.
  const goesByRole = !type.rp && type.family !== "other" && type.family !== "event-report";
  if (to === from && !type.rp) return [TO_OURSELVES];
  if (goesByRole && isPortal(to)) return [fault("send.recipient", RECIPIENT, words.common.portal)];
  const roles = [...(rolesOfId(to) ?? rolesOfInsurerId(to) ?? []), ...(knownRoles?.get(to) ?? [])];
  if (roles.length === 0 && goesByRole && !type.recipientId) {
    const advice = words.party.unknownRole({ roles: namesOf(type.recipients) });
    return [fault("role.unknown", RECIPIENT, advice)];
  }
  // Where we lack the specification, a wrong role only warns. But an insurer gets at most Suva's types.
  const isInsurer = roles.length > 0 && roles.every((role) => role === "insurer");
  if (type.partlySpecified && isInsurer && !type.recipients.includes("suva"))
    return [fault("send.recipient", RECIPIENT, words.party.healthInsurer)];
  return misfit(type, to, roles.length > 0 ? roles : undefined);
}
