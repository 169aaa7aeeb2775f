import { xs } from "@weibel/codec";
import type { Waiting } from "@weibel/ledger";
import {
  type EntryContent,
  earlier,
  parseAccepted,
  pv,
  pvContents,
  subjectOf,
  zurichDay,
} from "@weibel/rules";
import type { z } from "zod";

export type Decidable = Waiting & Exclude<EntryContent, { kind: "mutation" }>;
export type Query = Waiting & {
  kind: "insuranceQuery";
  content: z.output<typeof pvContents.insuranceQuery>;
};
export type RpRequest = Decidable | Query;

/** Nothing for a message that asks for no answer. */
export function requestOf(waiting: Waiting): RpRequest | undefined {
  const { kind, body } = waiting;
  const given = body.content[kind];
  if (kind === "decree") return { content: parseAccepted(pv.decree, given), ...waiting, kind };
  if (kind === "stop") return { ...waiting, kind, content: parseAccepted(pvContents.stop, given) };
  if (kind !== "insuranceQuery") return undefined;
  return { ...waiting, kind, content: parseAccepted(pvContents.insuranceQuery, given) };
}

/** A decree or a stop for the books. `known` makes up for what is impossible in its person. */
export function contentOf({ kind, content, body }: Decidable, known: pv.Person | undefined) {
  const mended = <Content>(schema: z.ZodType<Content>, parsed: Content) =>
    body.findings.length > 0 ? parseAccepted(schema, body.content[kind], known) : parsed;
  return kind === "stop"
    ? { kind, content: mended(pvContents.stop, content) }
    : { kind, content: mended(pv.decree, content) };
}

export function personOf(request: RpRequest): pv.Person {
  return request.kind === "insuranceQuery" ? request.content.person : subjectOf(request).person;
}

export function messageDateOf({ body }: Waiting): string {
  return pv.dateTime.parse(body.header.messageDate);
}

/** A sender's clock may say anything. The ledger needs a day that has been. */
export function sendingDayOf(waiting: Waiting, today: string): string {
  const sent = xs.instantOf(messageDateOf(waiting));
  const year = sent.getUTCFullYear();
  return year < 1970 || year > Number(today.slice(0, 4)) ? today : earlier(zurichDay(sent), today);
}
