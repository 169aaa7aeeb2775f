import { readFile, stat } from "node:fs/promises";
import { decodeText } from "@weibel/codec";

/** The adapter's checks of itself, each of which should say OK. */
export const ADAPTER_CHECKS = [
  "connectionToSedexServer",
  "interfaceFoldersPresent",
  "moveToWorkingFolder",
  "writeAccessToDatabase",
] as const;

export const CERTIFICATE_KEY = "adapter-organisationCertificateExpirationDate";

/** Reads the `key=value` lines that the sedex client writes about itself. */
export async function readAdapterReport(file: string) {
  const lines = decodeText(await readFile(file)).matchAll(/^\s*([\w.-]+)[^\S\r\n]*=(.*)$/gm);
  const values = new Map([...lines].map(([, key = "", value = ""]) => [key, value.trim()]));
  const expiry = values.get(CERTIFICATE_KEY);
  const expiresAt = /^\d{4}-\d\d-\d\d/.test(expiry ?? "") ? Date.parse(expiry ?? "") : Number.NaN;
  return {
    sedexId: values.get("adapter-sedexId"),
    /** Those that the file has. */
    checks: ADAPTER_CHECKS.flatMap((check) => {
      const value = values.get(`adapter-${check}`);
      return value === undefined ? [] : [{ check, value, isOk: value.toUpperCase() === "OK" }];
    }),
    /** The certificate's last day as it is written, and as a time if it can be read as one. */
    expiry,
    expiresAt: Number.isNaN(expiresAt) ? undefined : expiresAt,
    // The times inside have no zone.
    writtenAt: (await stat(file)).mtimeMs,
  };
}

export type AdapterReport = Awaited<ReturnType<typeof readAdapterReport>>;
