import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { newSecret } from "@weibel/operations";
import { type Config, ifExists, readSecret } from "@weibel/runtime";

/**
 * Lets a first user in. Without WEIBEL_API_TOKEN, a token kept in `dataDir` stands in for it in
 * this process. Gives that token, or nothing if the operator has set one.
 */
export async function standInToken({ dataDir }: Config): Promise<string | undefined> {
  if (readSecret("WEIBEL_API_TOKEN")?.trim()) return undefined;
  const file = join(dataDir, "api-token");
  const kept = (await ifExists(readFile(file, "utf8")))?.trim();
  const token = kept || newSecret();
  if (!kept) await writeFile(file, `${token}\n`, { mode: 0o600 });
  process.env.WEIBEL_API_TOKEN = token;
  return token;
}

export function loginLink(url: string, token: string | undefined): string {
  return token ? `${url}/login?token=${encodeURIComponent(token)}` : url;
}
