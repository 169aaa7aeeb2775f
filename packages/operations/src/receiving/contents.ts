import { setImmediate as breathe } from "node:timers/promises";
import {
  type Envelope,
  type Limits,
  openPayload,
  type Payload,
  UnreadableError,
} from "@weibel/codec";
import {
  type CheckedMessage,
  escalate,
  type Finding,
  findAnySubtype,
  findingOf,
  MOST_MENTIONS,
  type PackageOptions,
  PackageReader,
  type Skimmed,
  skim,
  typeOf,
  type Unchecked,
  uncheckedMessage,
  ZIP_PADDING,
} from "@weibel/rules";
import { inStep } from "@weibel/runtime/jobs/in-step";

/** It has no file where it stands for a whole payload that Weibel cannot read. */
export type ContainedMessage = Unchecked & { file?: CheckedMessage["file"] };

export interface Contents {
  messages(): AsyncIterable<ContainedMessage> | Iterable<ContainedMessage>;
  /** Like `strays`, complete once the messages have been read. */
  readonly findings: Finding[];
  readonly strays: { index: number }[];
}

export type ContentsOptions = PackageOptions & { limits: Limits; digest?: string | undefined };

/** The header that an envelope gives a payload that has none, or that we cannot read. */
export function addressingOf(
  { senderId, messageId, messageType, messageDate }: Envelope,
  recipientId: string | undefined,
) {
  return { senderId, recipientId, messageId, messageType, subMessageType: undefined, messageDate };
}

const SHORT_BYTES = 256 * 1024;

/**
 * What a payload holds, for the workers, `inspect` and `send` alike. `isShort` says that it is one
 * short message at most. Throws `UnreadableError`.
 */
export async function withContents<T>(
  path: string,
  options: ContentsOptions,
  use: (contents: Contents, isShort: boolean) => Promise<T>,
): Promise<T> {
  const { envelope, limits } = options;
  const isListed = !envelope || findAnySubtype(envelope.messageType) !== undefined;
  const payload = await inStep(openPayload(path, limits)).catch((error: unknown) => {
    // A type that we do not know may be packed in a way that only its application knows.
    if (isListed || !(error instanceof UnreadableError)) throw error;
    if (error.fault.rule === "limit.package-size") throw error;
    return undefined;
  });
  try {
    const [first, second] = payload?.messages ?? [];
    const isShort = !second && (first?.size ?? 0) <= SHORT_BYTES;
    if (payload && (isListed || (await isReadable(payload, options)))) {
      return await use(new PackageReader(payload, options), isShort);
    }
    const message = await standingFor(payload, options);
    return await use({ messages: () => [message], findings: [], strays: [] }, true);
  } finally {
    if (payload) await inStep(payload.close());
  }
}

const MESSAGES_TRIED = 20;

/** Whether a payload whose type is not in the catalogue has an XSD, or is an event report. */
async function isReadable({ messages }: Payload, options: ContentsOptions): Promise<boolean> {
  for (const file of messages.slice(0, MESSAGES_TRIED)) {
    const { document } = await skim(file, options.limits, { beginning: true });
    const family = document && typeOf(document, options)?.family;
    if (family === "other" || family === "event-report") return true;
  }
  return false;
}

const MESSAGES_SKIMMED = 10_000;

/** One unchecked message for a whole payload. Its header is the envelope's. */
async function standingFor(payload: Payload | undefined, options: ContentsOptions) {
  const { addressing, digest = "", limits, warnings = [], reject } = options;
  const skimmed: Skimmed[] = [];
  let people = 0;
  for (const file of payload?.messages.slice(0, MESSAGES_SKIMMED) ?? []) {
    const found = await skim(file, limits);
    skimmed.push(skimmed.length === 0 ? found : { ...found, document: undefined });
    people += found.people.length;
    if (people >= MOST_MENTIONS) break;
    await breathe();
  }
  const subtype = skimmed[0]?.header.subMessageType;
  const header = {
    ...addressing,
    subMessageType: typeof subtype === "string" ? subtype : undefined,
  };
  const unchecked = uncheckedMessage({ ...options, header, skimmed, digest });
  const { message } = unchecked;
  const padding = payload?.padded ? [findingOf(ZIP_PADDING)] : [];
  message.findings = escalate([...message.findings, ...padding, ...warnings], reject);
  return unchecked;
}
