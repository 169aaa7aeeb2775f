import { isTestId } from "@weibel/codec";
import type { Db } from "@weibel/ledger";
import {
  type AboutSomeone,
  areAboutOthers,
  type Draft,
  OTHER_PERSON,
  outlineOf,
  parseAhvNumber,
} from "@weibel/rules";
import { checkSamePerson, findCaseOf } from "../cases/case-links.js";
import { hasCases } from "../cases/threading.js";
import type { Plan } from "./plan.js";
import { referencesOf } from "./predecessor.js";

// What the ledger knows about the case that a message of ours is about to join.

/** Gives nothing for a message that can be in no case, as when it has no recipient yet. */
function linkableOf({ type, sender }: Plan, message: AboutSomeone, to: string | undefined) {
  const outline = outlineOf(message);
  const { person, header } = outline;
  const partnerId = to ?? header.recipientId;
  if (partnerId === undefined || !hasCases(type.family)) return undefined;
  return {
    direction: "out" as const,
    participantId: sender.id,
    partnerId,
    test: header.testDeliveryFlag === true || isTestId(sender.id),
    family: type.family,
    message,
    // A draft may still have dots in its AHV number.
    outline: {
      ...outline,
      person: { ...person, vn: parseAhvNumber(person?.vn ?? "") ?? person?.vn },
    },
  };
}

/** Within a case, each side repeats its own reference and returns the partner's (2038 §4.4). */
export async function referencesFor(db: Db, plan: Plan, draft: Draft, to: string | undefined) {
  const { predecessor, type } = plan;
  if (predecessor || type.family === "eform") return undefined;
  const linkable = linkableOf(plan, draft, to);
  if (!linkable) return undefined;
  const found = await findCaseOf(db, linkable);
  if (!found) return undefined;
  const { ourReference, theirReferences } = await referencesOf(db, found.id);
  return { ours: ourReference, theirs: theirReferences.get(linkable.partnerId) };
}

/** The draft is judged too, since laying it over the request's person could hide that it is another. */
export async function checkReply(
  db: Db,
  plan: Plan,
  draft: Draft,
  composed: AboutSomeone,
  to: string | undefined,
) {
  const { predecessor } = plan;
  if (predecessor && areAboutOthers(draft, predecessor.message)) return [OTHER_PERSON];
  const linkable = linkableOf(plan, composed, to);
  return linkable ? checkSamePerson(db, linkable) : [];
}
