import { findForm, type StoredMessage } from "@weibel/ledger";
import { type Finding, formType } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { openDirectory, UNKNOWN_OFFICE } from "../composing/directory.js";
import { RuleRefusal, sendingFindings } from "../requests/refusal.js";
import { forwardForm, isGivenUp, requireForwardable, standingForwarding } from "./forward.js";
import { checkCompanions, checkTarget } from "./target.js";

// A clerk chooses an office by its name, sees what the forwarding would do, and then confirms it.

const typeOf = ({ messageType, subMessageType }: StoredMessage) =>
  formType(messageType, subMessageType ?? "");

/** The offices that take this form. Throws `Refusal` if it cannot be forwarded at all. */
export async function forwardingChoice(gateway: Gateway, received: StoredMessage) {
  await requireForwardable(gateway, received);
  const directory = await openDirectory(gateway.config);
  const offices = directory.recipientsOf(typeOf(received), received.participantId);
  return { offices, problem: directory.problem };
}

/** Changes nothing. Gives the id of the office that was typed, unless the findings refuse it. */
export async function previewForwarding(
  gateway: Gateway,
  received: StoredMessage,
  typed: string,
): Promise<{ to?: string; findings: Finding[] }> {
  const { config, ledger } = gateway;
  const directory = await openDirectory(config);
  const to = directory.recipientMeantBy(typed, typeOf(received), received.participantId);
  if (!to) return { findings: sendingFindings([{ ...UNKNOWN_OFFICE, path: "to" }]) };
  try {
    const warnings = checkTarget(config, received, to);
    const apart = await ledger.transaction((tx) => checkCompanions(tx, received, to, false));
    return { to, findings: [...warnings, ...apart] };
  } catch (error) {
    if (error instanceof RuleRefusal) return { findings: error.findings };
    throw error;
  }
}

/** A form that is on its way to this very office counts as forwarded, as after a double click. */
export async function forwardOnce(gateway: Gateway, received: StoredMessage, to: string) {
  try {
    await forwardForm(gateway, received, to);
  } catch (error) {
    const form = error instanceof RuleRefusal && (await findForm(gateway.ledger.db, received.id));
    const standing = form && (await standingForwarding(gateway, form));
    if (!standing || standing.partnerId !== to || isGivenUp(standing)) throw error;
  }
}
