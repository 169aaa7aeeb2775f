import {
  type Bound,
  type Envelope,
  type FileSource,
  type Limits,
  surveyPayload,
  usableEnvelope,
} from "@weibel/codec";
import { type Finding, fault, findAnySubtype, findingOf } from "@weibel/rules";
import { SMALL_BYTES } from "@weibel/runtime/jobs/job-batches";
import { words } from "@weibel/words";

// The first look at a pair, which ingest and `weibel inspect` take alike.

/** An envelope that says what came from whom is used, whatever else is wrong with it. */
export function judgeEnvelope(read: Bound<Envelope>): { envelope?: Envelope; findings: Finding[] } {
  const envelope = usableEnvelope(read);
  const findings = read.faults.map((found) => findingOf(found));
  if (!envelope) return { findings };
  return { envelope, findings: findings.map((found) => ({ ...found, severity: "warning" })) };
}

/** Why a data file is not whole, if that can be told. `format` is `other` where only time can tell. */
export async function judgeData(source: FileSource, messageType: string, limits: Limits) {
  const { format, size, cutOff, unpackedSize } = await surveyPayload(source, limits, SMALL_BYTES);
  const mustBeKnown = size === 0 || findAnySubtype(messageType);
  if (format !== "other" || !mustBeKnown) return { format, cutOff, unpackedSize };
  return { format, cutOff: fault("zip.unreadable", "", words.arrivals.unknownData) };
}
