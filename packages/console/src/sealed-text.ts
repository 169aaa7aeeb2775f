import { createCipheriv, createDecipheriv, createHash, randomBytes } from "node:crypto";
import { Problem } from "@weibel/http";
import { installationSecret } from "@weibel/ledger";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";

// A search needs a URL, for the back button and for paging. But URLs end up in browser histories
// and proxy logs, so the name or number in it is encrypted.

const NONCE = 12;
const TAG = 16;

async function keyOf({ ledger }: Gateway): Promise<Buffer> {
  return createHash("sha256")
    .update(`url ${await installationSecret(ledger.db)}`)
    .digest();
}

/** For a page with many links, which asks for the key once. */
export async function sealer(gateway: Gateway): Promise<(text: string) => string> {
  const key = await keyOf(gateway);
  return (text) => {
    const nonce = randomBytes(NONCE);
    const cipher = createCipheriv("aes-256-gcm", key, nonce);
    const parts = [nonce, cipher.update(text), cipher.final(), cipher.getAuthTag()];
    return Buffer.concat(parts).toString("base64url");
  };
}

export async function seal(gateway: Gateway, text: string): Promise<string> {
  return (await sealer(gateway))(text);
}

export async function unseal(gateway: Gateway, sealed: string): Promise<string> {
  const key = await keyOf(gateway);
  const bytes = Buffer.from(sealed, "base64url");
  try {
    const decipher = createDecipheriv("aes-256-gcm", key, bytes.subarray(0, NONCE), {
      authTagLength: TAG,
    });
    decipher.setAuthTag(bytes.subarray(-TAG));
    return Buffer.concat([
      decipher.update(bytes.subarray(NONCE, -TAG)),
      decipher.final(),
    ]).toString();
  } catch {
    throw new Problem("invalid", words.refusals.brokenLink);
  }
}
