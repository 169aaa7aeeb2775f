import {
  type AdapterReport,
  CERTIFICATE_KEY,
  DAY,
  describeError,
  MINUTE,
  readAdapterReport,
} from "@weibel/runtime";
import { about, type Diagnosis } from "./diagnosis.js";

const STALE_AFTER = 15 * MINUTE;
const RENEW_WITHIN = 30 * DAY;

const mends = {
  connectionToSedexServer: "Check the adapter's proxy, firewall and certificate.",
  interfaceFoldersPresent: "Mount the inbox, outbox and receipts in the adapter.",
  moveToWorkingFolder: "Let the adapter's user move files out of the outbox.",
  writeAccessToDatabase: "Check the rights and the free space of the adapter's data.",
};

const { ok, warning, error } = about("sedex.monitoring");

/** Judges what the sedex client writes about itself. */
export async function checkAdapter(file: string | undefined, now: Date): Promise<Diagnosis[]> {
  const mendPath = "Set sedex.monitoring to the adapter's monitoring/monitoring.txt.";
  if (!file) return [warning("It is not set, so the adapter's state is unknown.", mendPath)];
  let report: AdapterReport;
  try {
    report = await readAdapterReport(file);
  } catch (cause) {
    return [error(`Cannot read ${file} (${describeError(cause)}).`, mendPath)];
  }
  const { checks, writtenAt, sedexId: id } = report;
  if (checks.length === 0) return [error(`${file} holds none of the adapter's checks.`, mendPath)];

  const problems = checks
    .filter(({ isOk }) => !isOk)
    .map(({ check, value }) =>
      error(`The adapter reports adapter-${check}=${value}.`, mends[check]),
    );
  const age = now.getTime() - writtenAt;
  if (age > STALE_AFTER) {
    const silence = `The adapter last wrote ${file} ${Math.round(age / MINUTE)} minutes ago.`;
    problems.push(error(silence, "Start the adapter, or look into its log."));
  }
  problems.push(...judgeCertificate(report, now));
  return problems.length > 0 ? problems : [ok(`The adapter${id ? ` of ${id}` : ""} reports OK.`)];
}

function judgeCertificate({ expiry, expiresAt }: AdapterReport, now: Date): Diagnosis[] {
  if (expiry === undefined) return [];
  if (expiresAt === undefined) {
    return [warning(`${CERTIFICATE_KEY} is no date that we can read.`, "Check the date yourself.")];
  }
  const left = expiresAt - now.getTime();
  const mend = "See in the adapter's log why it has not been renewed, or ask sedex support.";
  if (left <= 0) return [error(`The adapter's certificate expired at ${expiry}.`, mend)];
  return left < RENEW_WITHIN
    ? [warning(`The adapter's certificate expires at ${expiry}.`, mend)]
    : [];
}
