import { createHmac } from "node:crypto";
import {
  type DueWebhookCall,
  moveWebhookCall,
  recordEvent,
  takeDueWebhookCalls,
} from "@weibel/ledger";
import type { WebhookBody } from "@weibel/operations";
import {
  annotate,
  type Config,
  currentTraceparent,
  errorCode,
  type Gateway,
  HOUR,
  inSpan,
  type Loop,
  MINUTE,
  markFailed,
  OperatorError,
  readSecret,
  VERSION,
} from "@weibel/runtime";

type Webhook = NonNullable<Config["delivery"]["webhook"]>;

const AT_ONCE = 8;
/** Each wait is this many times the one before. */
const BACKOFF = 3;
const LONGEST_WAIT = 2 * HOUR;

/** A loop and not a job, so that an endpoint that hangs holds up no folder. */
export function webhookCalls(gateway: Gateway, webhook: Webhook): Loop {
  const { ledger, clock } = gateway;
  const key = signingKey(readSecret("WEIBEL_WEBHOOK_SECRET"));
  return {
    name: "webhook",
    pause: 250,
    async turn(stopping) {
      while (!stopping.aborted) {
        const now = clock.now();
        const retryAt = new Date(now.getTime() + webhook.timeout + MINUTE);
        const calls = await takeDueWebhookCalls(ledger.db, now, retryAt, AT_ONCE);
        if (calls.length === 0) return;
        await Promise.all(
          calls.map((call) =>
            inCallSpan(webhook, call, async () =>
              record(gateway, webhook, call, await post(webhook, key, call, now)),
            ),
          ),
        );
      }
    },
  };
}

/** The URL's path and query may hold a secret, so only its server is told. */
function inCallSpan({ url }: Webhook, call: DueWebhookCall, work: () => Promise<void>) {
  const { hostname, port, protocol } = new URL(url);
  const attributes = {
    "http.request.method": "POST",
    "http.request.resend_count": call.attempts || undefined,
    "server.address": hostname,
    "server.port": Number(port || (protocol === "https:" ? 443 : 80)),
    "weibel.package.id": call.packageId ?? undefined,
  };
  return inSpan("POST webhook", { parent: call.traceparent, kind: "CLIENT", attributes }, work);
}

/** Libraries for Standard Webhooks take `whsec_` and base64. Any other secret is used as it is. */
function signingKey(secret = ""): Buffer {
  const key = secret.startsWith("whsec_")
    ? Buffer.from(secret.slice("whsec_".length), "base64")
    : Buffer.from(secret);
  if (key.length >= 16) return key;
  throw new OperatorError("delivery.webhook needs WEIBEL_WEBHOOK_SECRET, of at least 16 bytes.");
}

/** Gives what went wrong, if anything. */
async function post({ url, timeout }: Webhook, key: Buffer, call: DueWebhookCall, now: Date) {
  const { id, deliveryId, participantId, packageId, folder, deliveredAt } = call;
  const body = JSON.stringify({
    type: packageId ? "package.delivered" : "events.delivered",
    timestamp: (deliveredAt ?? now).toISOString(),
    data: {
      deliveryId,
      participantId,
      packageId,
      path: `${participantId}/${folder}/${deliveryId}`,
    },
  } satisfies WebhookBody);
  const timestamp = String(Math.floor(now.getTime() / 1000));
  const signature = createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64");
  const traceparent = currentTraceparent();
  try {
    const response = await fetch(url, {
      method: "POST",
      body,
      headers: {
        "content-type": "application/json",
        "user-agent": `Weibel/${VERSION}`,
        "webhook-id": id,
        "webhook-timestamp": timestamp,
        "webhook-signature": `v1,${signature}`,
        ...(traceparent && { traceparent }),
      },
      redirect: "manual",
      signal: AbortSignal.timeout(timeout),
    });
    annotate({ "http.response.status_code": response.status });
    await response.body?.cancel();
    return response.ok ? undefined : `HTTP ${response.status}`;
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    return error.name === "TimeoutError" ? "ETIMEDOUT" : (errorCode(error.cause) ?? "ECONNFAILED");
  }
}

async function record(
  { ledger, clock, log }: Gateway,
  webhook: Webhook,
  { id, deliveryId, participantId, packageId, attempts: earlier }: DueWebhookCall,
  error: string | undefined,
): Promise<void> {
  const at = clock.now();
  const attempts = earlier + 1;
  const state = error === undefined ? "done" : attempts < webhook.attempts ? "due" : "failed";
  const wait =
    state === "due" ? Math.min(webhook.retryAfter * BACKOFF ** earlier, LONGEST_WAIT) : 0;
  const dueAt = new Date(at.getTime() + wait);
  await ledger.transaction(async (tx) => {
    const change = { state, attempts, dueAt, lastError: error ?? null } as const;
    if (!(await moveWebhookCall(tx, id, "due", change)) || state === "due") return;
    const type = state === "done" ? "webhook.called" : "webhook.failed";
    await recordEvent(tx, { at, type, participantId, packageId, detail: { deliveryId, error } });
  });
  if (!error) return;
  markFailed(error.replace("HTTP ", ""));
  log[state === "failed" ? "error" : "warn"]({ deliveryId, attempts, error }, "webhook failed");
}
