import { type Case, closeCase, listCases, markSignatureSheet } from "@weibel/operations";
import { SIGNATURE_SHEET_STATES, type SignatureSheet } from "@weibel/rules";
import { Argument, type Command, Option } from "commander";
import { Invocation } from "../invocation.js";
import { personText } from "../message-text.js";
import { wholeNumber } from "../option-values.js";
import { table } from "../text.js";

interface ListOptions {
  open?: boolean;
  closed?: boolean;
  barcode?: string;
  before?: string;
  limit: number;
}

export function defineCases(definition: Command): void {
  const cases = definition
    .option("--open", "only open ones")
    .addOption(new Option("--closed", "only closed ones").conflicts("open"))
    .option("--barcode <value>", "by a barcode of the signature sheet, or any businessProcessId")
    .option("--limit <number>", "how many", wholeNumber, 100)
    .option("--before <case-id>", "continue after this case")
    .action(async ({ open, closed, ...rest }: ListOptions, command: Command) => {
      const invocation = new Invocation(command);
      const state = open ? "open" : closed ? "closed" : undefined;
      const query = { ...rest, state, as: invocation.options.as } as const;
      const found = await invocation.withGateway(async (gateway, subjects) => {
        const listed = await listCases(gateway, query);
        for (const { id } of listed) subjects.push(`case:${id}`);
        return listed;
      });
      invocation.print(found, () => (found.length > 0 ? found.flatMap(caseLines) : ["No cases."]));
    });

  cases
    .command("close <case-id>")
    .description("close a case that ended outside sedex, as when the paper has come")
    .action(async (id: string, _options: unknown, command: Command) => {
      const invocation = new Invocation(command);
      const closed = await invocation.withGateway(async (gateway, subjects) => {
        const result = await closeCase(gateway, id, invocation.options.as);
        subjects.push(`case:${id}`);
        return result;
      });
      invocation.print(closed, caseLines);
    });

  cases
    .command("signature-sheet")
    .description("say that an eForm's signature sheet is awaited, or has arrived")
    .addArgument(new Argument("<state>").choices(SIGNATURE_SHEET_STATES))
    .argument("<case>", "the case's id, or the sheet's barcode with the businessProcessId")
    .option("--form <number>", "only this form of the case, such as S318.750")
    .action(
      async (
        state: SignatureSheet,
        name: string,
        { form }: { form?: string },
        command: Command,
      ) => {
        const invocation = new Invocation(command);
        const marked = await invocation.withGateway(async (gateway, subjects) => {
          const result = await markSignatureSheet(gateway, {
            case: name,
            state,
            form,
            as: invocation.options.as,
          });
          subjects.push(`case:${result.id}`);
          return result;
        });
        invocation.print(marked, caseLines);
      },
    );
}

function caseLines({
  id,
  state,
  family,
  businessProcessId,
  person,
  test,
  messages,
  paperToCome,
  signatureSheets,
}: Case): string[] {
  return [
    `${state} ${family} case ${businessProcessId}${person ? `: ${personText(person)}` : ""}${test ? " (TEST)" : ""}`,
    `  id ${id}`,
    ...table(
      messages.map(({ at, direction, partnerId, step, messageId, failed }) => [
        at.slice(0, 10),
        `${direction === "in" ? "from" : "to"} ${partnerId}`,
        failed ? `${step} (failed)` : step,
        messageId,
      ]),
      "  ",
    ),
    ...paperToCome.map(({ name }) => `  To come on paper: ${name ?? "not named in the form"}`),
    ...signatureSheets.map(
      ({ id, formNumber, state }) =>
        `  Signature sheet of ${formNumber ?? `message ${id}`}: ${state}`,
    ),
    "",
  ];
}
