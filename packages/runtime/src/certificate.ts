import { createPrivateKey, X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createSecureContext } from "node:tls";
import type { Config } from "./config/schema.js";
import { describeError, OperatorError } from "./errors.js";
import type { Logger } from "./logger.js";
import type { Loop } from "./loop.js";

export type TlsFiles = NonNullable<Config["http"]["tls"]>;

export interface Certificate {
  cert: string;
  key: string;
}

export async function readCertificate(files: TlsFiles): Promise<Certificate> {
  const read = (name: keyof TlsFiles) =>
    readFile(files[name], "utf8").catch((error: unknown) => {
      const cause = describeError(error);
      throw new OperatorError(`Cannot read http.tls.${name}, ${files[name]} (${cause}).`);
    });
  const certificate = { cert: await read("certFile"), key: await read("keyFile") };
  try {
    // TLS itself takes an empty file for none, and a key of another kind for a second one.
    createSecureContext(certificate);
    if (new X509Certificate(certificate.cert).checkPrivateKey(createPrivateKey(certificate.key)))
      return certificate;
  } catch {
    // OpenSSL's codes would tell an operator less than the sentence below.
  }
  throw new OperatorError(
    "http.tls.certFile and http.tls.keyFile must be a certificate and its key, both as PEM and without a passphrase.",
  );
}

/** Files that are half renewed fail a turn, and the certificate in use stays. */
export function certificateRenewal(
  files: TlsFiles,
  first: Certificate,
  use: (certificate: Certificate) => void,
  log: Logger,
): Loop {
  let current = first;
  return {
    name: "certificate",
    pause: 2000,
    async turn() {
      const found = await readCertificate(files);
      if (found.cert === current.cert) return;
      use(found);
      current = found;
      log.info("using the renewed certificate");
    },
  };
}
