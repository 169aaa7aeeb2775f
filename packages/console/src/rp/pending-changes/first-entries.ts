import type { ActionFields, DeclinedDecree, RpRequest } from "@weibel/rp";
import { formatAhvNumber, pv } from "@weibel/rules";
import type { PageContext } from "../../page-context.js";

// What a form begins with when it is opened from a timeline, spelled as a clerk would type it.

export function personFields(
  { day }: PageContext,
  { address, ...person }: pv.Person,
): ActionFields {
  return {
    ...{ ...person, ...address },
    vn: formatAhvNumber(person.vn),
    dateOfBirth: day(person.dateOfBirth),
    country: address.country === pv.SWITZERLAND ? undefined : address.country,
  };
}

export function decreeFields(context: PageContext, decree: pv.Decree): ActionFields {
  const { person, decreeId, beginMonth, endMonth, amount, limitation } = decree;
  return {
    ...personFields(context, person),
    ...{ decreeId, beginMonth: context.day(beginMonth), endMonth: context.day(endMonth) },
    ...{ amount, limitation: String(limitation) },
  };
}

/** A decree id is used once for a person, even if the decree was rejected (§3.2.11). */
export function successorFields(
  context: PageContext,
  decree: pv.Decree,
  recipientId: string | undefined,
) {
  return { ...decreeFields(context, decree), decreeId: undefined, recipientId };
}

/** It goes to the new insurer, if the rejection names one. An insurer that we do not know is left to the clerk. */
export function mendedFields(context: PageContext, { decree, partnerId, answer }: DeclinedDecree) {
  const { newInsurance } = answer;
  const successor = context.config.partners.find(({ bagNumber }) => bagNumber === newInsurance);
  return successorFields(context, decree, newInsurance ? successor?.id : partnerId);
}

export function requestFields(context: PageContext, request: RpRequest): ActionFields {
  const about = {
    request: request.kind,
    messageId: request.messageId,
    senderId: request.partnerId,
  };
  if (request.kind === "decree") return { ...about, ...decreeFields(context, request.content) };
  if (request.kind === "stop") {
    const { decree, stopMonth } = request.content;
    return { ...about, ...decreeFields(context, decree), requestedStop: context.day(stopMonth) };
  }
  const { person, beginMonth, endMonth } = request.content;
  const months = { beginMonth: context.day(beginMonth), endMonth: context.day(endMonth) };
  return { ...about, ...personFields(context, person), ...months };
}
