import { z } from "zod";
import type { MessageType, RpFacts } from "../catalogue/message-type.js";
import { rpTypes } from "../catalogue/premium-reduction.js";

/** One of the messages, by the name of its content element. */
export type RpKind = keyof typeof rpTypes;

const messageTypes = new Set(Object.values(rpTypes).map(({ messageType }) => messageType));

export function isPremiumReduction(messageType: string | null): boolean {
  return messageType !== null && messageTypes.has(messageType);
}

const isKind = (name: string): name is RpKind => Object.hasOwn(rpTypes, name);

export const RP_KINDS = Object.keys(rpTypes).filter(isKind);

export function factsOf(kind: RpKind): RpFacts {
  return rpTypes[kind].rp;
}

/** The kinds whose entries pass a test. All that goes by kind asks this, and names none itself. */
export function kindsWhere(test: (facts: RpFacts, type: MessageType) => unknown): RpKind[] {
  return RP_KINDS.filter((kind) => test(factsOf(kind), rpTypes[kind]));
}

/** A kind that is answered within a time limit. */
export type RequestKind = {
  [Kind in RpKind]: (typeof rpTypes)[Kind]["rp"] extends { daysToAnswer: number } ? Kind : never;
}[RpKind];

export const REQUEST_KINDS = RP_KINDS.filter(
  (kind): kind is RequestKind => factsOf(kind).daysToAnswer !== undefined,
);

export const DAYS_TO_ANSWER = z
  .record(z.enum(REQUEST_KINDS), z.number())
  .parse(Object.fromEntries(REQUEST_KINDS.map((kind) => [kind, factsOf(kind).daysToAnswer])));
