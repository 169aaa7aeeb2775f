import {
  announce,
  findForm,
  formsToRoute,
  lockPackage,
  moveForm,
  planDeliveryOf,
  type StoredMessage,
} from "@weibel/ledger";
import { decideRoute, forwardForm, Refusal } from "@weibel/operations";
import { type HoldReason, outlineOf } from "@weibel/rules";
import { currentTraceparent, type Gateway } from "@weibel/runtime";

/** Delivers, forwards or holds each form of a package. */
export async function routePackage(
  gateway: Gateway,
  cantons: Map<string, string[]>,
  packageId: string,
) {
  const ours: StoredMessage[] = [];
  for (const form of await formsToRoute(gateway.ledger.db, packageId)) {
    const route = await decideRoute(
      gateway,
      cantons,
      form.participantId,
      outlineOf(form.body ?? {}),
    );
    if (route.action === "deliver") ours.push(form);
    else if (route.action === "hold") await hold(gateway, form, route.reason, route.rules);
    else {
      await forwardForm(gateway, form, route.to, route.rules).catch((error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
        return hold(gateway, form, "not-sendable", route.rules);
      });
    }
    gateway.log.info({ packageId, route: route.action }, "form routed");
  }
  await deliver(gateway, packageId, ours);
}

async function hold(
  { ledger, clock }: Gateway,
  message: StoredMessage,
  reason: HoldReason,
  rules: string[],
) {
  const { id: messageRow, participantId, packageId, messageId } = message;
  await ledger.transaction(async (tx) => {
    const at = clock.now();
    const form = await findForm(tx, messageRow);
    if (form?.state !== "routing") return;
    if (!(await moveForm(tx, form, { state: "held", holdReason: reason, rules, changedAt: at })))
      return;
    const event = { at, type: "form.held", participantId, packageId, messageRow } as const;
    await announce(tx, { ...event, detail: { messageId, reason, rules } }, currentTraceparent());
  });
}

async function deliver({ ledger, clock }: Gateway, packageId: string, messages: StoredMessage[]) {
  await ledger.transaction(async (tx) => {
    const at = clock.now();
    await lockPackage(tx, packageId);
    const moved: StoredMessage[] = [];
    for (const message of messages) {
      const form = await findForm(tx, message.id);
      // A person may have forwarded it in the meantime.
      if (form?.state !== "routing") continue;
      if (await moveForm(tx, form, { state: "delivered", changedAt: at })) moved.push(message);
    }
    await planDeliveryOf(tx, moved, at, currentTraceparent());
  });
}
