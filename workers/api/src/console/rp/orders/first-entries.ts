import type { DeclinedDecree, OrderFields, RpRequest } from "@weibel/operations";
import { formatAhvNumber, pv } from "@weibel/rules";
import type { Reader } from "../../reader.js";

// What a form begins with when it is opened from a timeline, spelled as a clerk would type it.

export function personFields({ day }: Reader, { address, ...person }: pv.Person): OrderFields {
  return {
    ...{ ...person, ...address },
    vn: formatAhvNumber(person.vn),
    dateOfBirth: day(person.dateOfBirth),
    country: address.country === pv.SWITZERLAND ? undefined : address.country,
  };
}

export function decreeFields(reader: Reader, decree: pv.Decree): OrderFields {
  const { person, decreeId, beginMonth, endMonth, amount, limitation } = decree;
  return {
    ...personFields(reader, person),
    ...{ decreeId, beginMonth: reader.day(beginMonth), endMonth: reader.day(endMonth) },
    ...{ amount, limitation: String(limitation) },
  };
}

/** A decree id is used once for a person, even if the decree was rejected (§3.2.11). */
export function successorFields(
  reader: Reader,
  decree: pv.Decree,
  recipientId: string | undefined,
) {
  return { ...decreeFields(reader, decree), decreeId: undefined, recipientId };
}

/** It goes to the new insurer, if the rejection names one. An insurer that we do not know is left to the clerk. */
export function mendedFields(reader: Reader, { decree, partnerId, answer }: DeclinedDecree) {
  const { newInsurance } = answer;
  const successor = reader.config.partners.find(({ bagNumber }) => bagNumber === newInsurance);
  return successorFields(reader, decree, newInsurance ? successor?.id : partnerId);
}

export function requestFields(reader: Reader, request: RpRequest): OrderFields {
  const about = {
    request: request.kind,
    messageId: request.messageId,
    senderId: request.partnerId,
  };
  if (request.kind === "decree") return { ...about, ...decreeFields(reader, request.content) };
  if (request.kind === "stop") {
    const { decree, stopMonth } = request.content;
    return { ...about, ...decreeFields(reader, decree), requestedStop: reader.day(stopMonth) };
  }
  const { person, beginMonth, endMonth } = request.content;
  const months = { beginMonth: reader.day(beginMonth), endMonth: reader.day(endMonth) };
  return { ...about, ...personFields(reader, person), ...months };
}
