import { addDays, firstDayOf } from "../calendar.js";
import type { Decree } from "../standards/pv-common.js";
import {
  type Answer,
  LEGACY,
  type LedgerDecree,
  meantBy,
  OPEN_END,
  overlap,
  type Stop,
} from "./decrees.js";
import { contractAtBegin, contractOn, type Insured, insuranceDataOn } from "./register.js";
import { timeLimits } from "./time-limits.js";

export const decreeRejectReasons: Record<string, string> = {
  1: "The decree reaches too far back",
  2: "The decree begins too far ahead",
  3: "The decree id was already used for this person",
  4: "The person has changed insurer",
  5: "The person is not insured when the decree begins",
  6: "The person already has a premium reduction in these months",
  8: "The insurer has this person under another AHV number",
};

export const stopRejectReasons: Record<string, string> = {
  1: "The decree is unknown",
  2: "The stop is after the decree's end",
  3: "The stop reaches too far back",
  4: "No decree with id 0 has these months",
};

export interface Request {
  agencyId: string;
  messageDate: string;
  /** The person's confirmed decrees, from all agencies. */
  decrees: readonly LedgerDecree[];
}

export interface DecreeRequest extends Request {
  insured: Insured | undefined;
  /** The register has these names and this birth date under another AHV number. */
  hasNamesake: boolean;
  supplementaryData: boolean;
  cantonOf(agencyId: string): string | undefined;
}

/** Gives the first reason that applies, in the order of §3.3.2, or what a confirmation reports. */
export function decideDecree(decree: Decree, request: DecreeRequest): Answer {
  const { agencyId, decrees, insured } = request;
  const { earliestBegin, latestBegin } = timeLimits(request.messageDate);
  if (decree.beginMonth < earliestBegin) return { reason: "1" };
  if (decree.beginMonth > latestBegin) return { reason: "2" };
  if (!insured && request.hasNamesake) return { reason: "8" };
  const isSame = (other: LedgerDecree) =>
    other.partnerId === agencyId && other.decreeId === decree.decreeId;
  if (decree.decreeId !== LEGACY && decrees.some(isSame)) return { reason: "3" };

  const firstDay = firstDayOf(decree.beginMonth);
  const running = contractAtBegin(insured, firstDay);
  const contract = running ?? contractOn(insured, addDays(firstDay, -1));
  if (!contract) return { reason: "5" };
  if (!running) {
    if (contract.newInsurance) return { reason: "4", newInsurance: contract.newInsurance };
    // §3.3.3 keeps the decree while the next insurer is not yet known. For these there is none.
    if (contract.endReason && contract.endReason !== "3") return { reason: "5" };
  }

  const other = decrees.find((existing) => overlap(existing, decree));
  if (other) return { reason: "6", agency: request.cantonOf(other.partnerId) };
  return { insuranceData: insuranceDataOn(contract, firstDay, request.supplementaryData) };
}

/** Gives the first reason of §3.4.3 that applies. Cover plays no part (§3.2.1). */
export function decideStop({ decree: named, stopMonth }: Stop, request: Request): Answer {
  const ofAgency = request.decrees.filter(({ partnerId }) => partnerId === request.agencyId);
  const meant = meantBy(named, ofAgency);
  const isLegacy = named.decreeId === LEGACY;
  if ((isLegacy ? ofAgency : meant).length === 0) return { reason: "1" };

  const last = meant.at(-1);
  const matches = last && (!isLegacy || spans(named, meant));
  const end = isLegacy ? named.endMonth : last?.endMonth;
  if (matches && end && stopMonth > end) return { reason: "2", stopMonth: end };
  if (stopMonth < timeLimits(request.messageDate).earliestStop) return { reason: "3" };
  return matches ? {} : { reason: "4" };
}

/** Id 0 is known by its first and last month. Gaps and amounts do not matter (§3.2.16, §6.4). */
function spans({ beginMonth, endMonth }: Decree, periods: readonly LedgerDecree[]): boolean {
  return (
    periods[0]?.beginMonth === beginMonth &&
    (endMonth === OPEN_END || periods.at(-1)?.endMonth === endMonth)
  );
}
