import { existsSync } from "node:fs";
import {
  decideRoute,
  findReceived,
  formOf,
  forwardForm,
  inspectFile,
  participantsFor,
  readPostcodes,
  refusal,
} from "@weibel/operations";
import { holdReasons, type Outline, outlineOf, type Route } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import type { Command } from "commander";
import { Invocation, UsageError } from "../invocation.js";
import { findingLines } from "../text.js";

interface ForwardOptions {
  to?: string;
  dryRun?: boolean;
  unconfirmed?: boolean;
}

export function defineForward(definition: Command): void {
  definition
    .option("--to <id>", "the office that is responsible")
    .option("--unconfirmed", "although an earlier forwarding, which was given up, may have arrived")
    .option("--dry-run", "say which rule would fire; takes a payload file too")
    .action(async (name: string, { to, dryRun, unconfirmed }: ForwardOptions, command: Command) => {
      const invocation = new Invocation(command);
      const { as } = invocation.options;
      if (!dryRun && to === undefined)
        throw new UsageError("Give --to ID, or --dry-run to ask the rules.");
      await invocation.withGateway(async (gateway, subjects) => {
        if (dryRun || to === undefined) {
          const route = await askRules(gateway, name, as);
          return invocation.print(route, () => [routeText(route), "Dry run: nothing was written."]);
        }
        const form = await findReceived(gateway, name, as);
        subjects.push(`message:${form.id}`);
        const result = await forwardForm(gateway, form, to, undefined, { unconfirmed });
        invocation.print(result, () => [
          ...findingLines(result.findings),
          `Forwarding it to ${to} as message ${result.messageId}.`,
        ]);
      });
    });
}

async function askRules(gateway: Gateway, name: string, as: string | undefined): Promise<Route> {
  const outline = existsSync(name) ? await formInFile(name) : await formInLedger(gateway, name, as);
  const cantons = await readPostcodes(gateway.config.forwarding.postcodes);
  const recipientId = as ?? outline.header.recipientId ?? participantsFor(gateway.config, as)[0].id;
  return decideRoute(gateway, cantons, recipientId, outline);
}

async function formInFile(path: string): Promise<Outline> {
  const outline = outlineOf((await inspectFile(path)).messages?.[0] ?? {});
  if (outline.form) return outline;
  throw refusal("forward.type", "header.messageType", words.forwardRefusals.noForm);
}

async function formInLedger(
  gateway: Gateway,
  name: string,
  as: string | undefined,
): Promise<Outline> {
  const message = await findReceived(gateway, name, as);
  await formOf(gateway, message);
  return outlineOf(message.body ?? {});
}

function routeText(route: Route): string {
  const fired = route.rules.length > 0 ? `Fires: ${route.rules.join(", ")}.` : "No rule fires.";
  if (route.action === "deliver") return `${fired} The form would be delivered.`;
  if (route.action === "forward") return `${fired} The form would be forwarded to ${route.to}.`;
  const where = route.belongsAt ? ` A form of its case is at ${route.belongsAt}.` : "";
  return `${fired} The form would be held. ${holdReasons[route.reason]}.${where}`;
}
