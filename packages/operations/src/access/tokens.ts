import { createHash, randomBytes } from "node:crypto";
import {
  allTokens,
  findValidToken,
  insertToken,
  markTokenRevoked,
  type Scope,
  type StoredToken,
} from "@weibel/ledger";
import { ACCESS_ROLES, findParticipant, type Gateway, readSecret } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import { Refusal } from "../requests/refusal.js";

export interface Caller {
  /** As the audit trail has it: `token:NAME` or `user:NAME`. */
  name: string;
  role: (typeof ACCESS_ROLES)[number];
  scope: Scope;
}

const NAME = /^[\p{L}\d][\p{L}\d.@_-]{0,63}$/u;
/** Stands for the token from the environment. */
const RESERVED = "WEIBEL_API_TOKEN";

export const newTokenSchema = z.strictObject({
  name: z.string().regex(NAME, "must be up to 64 letters, digits and . @ _ -"),
  role: z.enum(ACCESS_ROLES),
  participantIds: z.array(z.string()).min(1).nullish().describe("By default, all"),
});

export const tokenSchema = z.object({
  name: z.string(),
  role: z.enum(ACCESS_ROLES),
  participantIds: z.array(z.string()).nullable(),
  createdAt: z.string(),
  revokedAt: z.string().nullable(),
});

export type Token = z.output<typeof tokenSchema>;

export const newSecret = () => `weibel_${randomBytes(32).toString("base64url")}`;

/** The secrets are random and long, so a slow hash would add nothing. */
export const hashOfSecret = (secret: string) => createHash("sha256").update(secret).digest("hex");

/** The only time that the secret is shown. */
export async function createToken(
  { config, ledger, clock }: Gateway,
  { name, role, participantIds = null }: z.output<typeof newTokenSchema>,
): Promise<Token & { token: string }> {
  const stranger = participantIds?.find((id) => !findParticipant(config, id));
  if (stranger !== undefined) {
    throw new Refusal("invalid", words.refusals.tokenScope);
  }
  const token = newSecret();
  const stored = { name, role, participantIds, createdAt: clock.now(), revokedAt: null };
  if (
    name === RESERVED ||
    !(await insertToken(ledger.db, { ...stored, hash: hashOfSecret(token) }))
  ) {
    throw new Refusal("wrong-state", words.refusals.tokenNameTaken);
  }
  return { ...tokenOf(stored), token };
}

export async function listTokens({ ledger }: Gateway): Promise<Token[]> {
  return (await allTokens(ledger.db)).map(tokenOf);
}

/** Ends the token's logins too. */
export async function revokeToken({ ledger, clock }: Gateway, name: string): Promise<Token> {
  const revoked = NAME.test(name) && (await markTokenRevoked(ledger.db, name, clock.now()));
  if (!revoked) throw new Refusal("not-found", words.refusals.noToken);
  return tokenOf(revoked);
}

export async function callerWithToken(
  { ledger }: Gateway,
  hash: string,
): Promise<Caller | undefined> {
  const fromEnvironment = readSecret(RESERVED)?.trim();
  if (fromEnvironment && hashOfSecret(fromEnvironment) === hash) {
    return { name: `token:${RESERVED}`, role: "operator", scope: undefined };
  }
  const token = await findValidToken(ledger.db, hash);
  return (
    token && {
      name: `token:${token.name}`,
      role: token.role,
      scope: token.participantIds ?? undefined,
    }
  );
}

function tokenOf({ name, role, participantIds, createdAt, revokedAt }: Omit<StoredToken, "hash">) {
  const times = { createdAt: createdAt.toISOString(), revokedAt: revokedAt?.toISOString() ?? null };
  return { name, role, participantIds, ...times };
}
