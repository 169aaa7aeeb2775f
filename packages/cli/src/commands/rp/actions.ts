import { open, rename, rm } from "node:fs/promises";
import { basename } from "node:path";
import type { View } from "@weibel/operations";
import {
  type Action,
  type ActionField,
  auditName,
  type Change,
  changeSchema,
  fullName,
  InputRefusal,
  idsIn,
  type Plan,
  type Progress,
  perform,
  performWithPlan,
} from "@weibel/rp";
import { findingSchema, formatAhvNumber } from "@weibel/rules";
import { errorCode } from "@weibel/runtime";
import { inEnglish, words } from "@weibel/words";
import { type Command, Option } from "commander";
import { z } from "zod";
import { Invocation, UsageError } from "../../invocation.js";
import { findingLines, plural, table } from "../../text.js";
import { requireFile } from "../inspect.js";
import { testOption } from "./acting.js";

type Input = Record<string, unknown>;

/** How a command is spelled, where it is not simply as its action says. */
export interface Spelling {
  usage?: string;
  summary?: string;
  /** Fields that get no option. */
  without?: string[];
  /** Makes an action and its input of what was typed, which has the arguments by their names too. */
  read?(typed: Input): [Action, Input];
}

const dashed = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const sharedOptions = z.object({
  dryRun: z.boolean().optional(),
  test: z.boolean().optional(),
  plan: z.string().optional(),
  output: z.string().optional(),
});

/** Makes a command of an action: its fields become arguments and options. */
export function addAction(rp: Command, action: Action, spelling: Spelling = {}): Command {
  const usage = spelling.usage ?? action.usage ?? action.name + (action.table ? " <file>" : "");
  const [role, otherRole] = action.roles;
  const summary = spelling.summary ?? action.summary.replace(/^./, (first) => first.toLowerCase());
  const command = rp
    .command(usage)
    .description(otherRole ? summary : `${role?.replace("rp-", "")}: ${summary}`);
  const argumentNames = command.registeredArguments.map((argument) => argument.name());
  const typedAs = new Map<string, string>();
  for (const field of action.fields) {
    if (field.formOnly || spelling.without?.includes(field.name)) continue;
    const option =
      field.value && argumentNames.includes(field.value) ? undefined : optionFor(field);
    if (option) command.addOption(option);
    typedAs.set(field.name, option?.attributeName() ?? field.value ?? "");
  }
  if (action.takesTest) command.addOption(testOption());
  if (action.download) {
    command.option("-o, --output <file>", "the CSV", `${action.download}.csv`);
  } else {
    command.option("--dry-run", "show what it would do, and write nothing");
    command.option("--plan <file>", "likewise, and save all the changes as CSV");
  }
  return command.action(() => {
    const typed: Input = { ...command.opts() };
    for (const [index, name] of argumentNames.entries()) typed[name] = command.processedArgs[index];
    for (const [name, source] of typedAs) typed[name] = typed[source];
    return run(command, ...(spelling.read?.(typed) ?? [action, typed]));
  });
}

function optionFor({
  name,
  kind,
  help,
  value = "text",
  option = dashed(name),
  required,
}: ActionField) {
  const description = help.replace(/^[A-Z]/, (first) => first.toLowerCase());
  if (kind === "flag") return new Option(`--${option}`, description);
  const flags = `--${option} <${value}>`;
  if (kind === "text") return new Option(flags, description).makeOptionMandatory(required);
  return new Option(flags, `${description}; repeat it, or use commas`).argParser(
    (text, earlier: string[] = []) => [...earlier, ...idsIn(text)],
  );
}

async function run(command: Command, action: Action, input: Input): Promise<void> {
  const { plan: planFile, output, ...options } = sharedOptions.parse(input);
  const dryRun = options.dryRun || planFile !== undefined;
  const files = z
    .string()
    .array()
    .parse([input.files ?? input.file ?? []].flat());
  for (const file of files) await requireFile(file);
  const invocation = new Invocation(command, auditName(action, input));
  const call = {
    ...{ ...options, as: invocation.options.as, dryRun, input, files, onProgress: showProgress() },
    fileName: files.map((file) => basename(file)).join(", ") || undefined,
  };
  const performing = (view: View) => {
    if (output) return intoFile(output, (write) => perform(view, action, { ...call, write }));
    if (!planFile) return perform(view, action, call);
    return intoFile(planFile, (write) => performWithPlan(view, action, call, "en", write));
  };
  const { result, plan, lines } = await invocation.withGateway(async (view, subjects) => {
    const done = await performing(view).catch((error: unknown) => {
      throw error instanceof InputRefusal ? new UsageError(`${error.message} See --help.`) : error;
    });
    subjects.push(...done.subjects);
    return done;
  });
  const { findings } = z.object({ findings: findingSchema.array().default([]) }).parse(result);
  invocation.print({ ...result, plan }, () => [
    ...findingLines(findings),
    ...table(lines.filter((line) => typeof line !== "string")),
    ...lines.filter((line) => typeof line === "string"),
    ...(output ? [`Saved in ${output}.`] : []),
    ...(plan ? planLines(plan, planFile) : []),
    ...(dryRun ? ["Dry run: nothing was written."] : []),
  ]);
}

function planLines({ total, amounts, recipients, changes, counts, first }: Plan, file?: string) {
  const kinds = changeSchema.shape.change.options.filter((kind) => counts[kind]);
  const said = (kind: Change["change"]) => inEnglish(words.planChanges[kind]);
  if (changes === 0) return [];
  return [
    `${kinds.map((kind) => `${said(kind)}: ${counts[kind]}`).join(". ")}.`,
    `Over all months: CHF ${total}`,
    ...table(
      amounts.map(({ partnerId, year, total }) => [partnerId, year, `CHF ${total}`]),
      "  ",
    ),
    ...recipients.map(
      ({ partnerId, messages }) => `To ${partnerId}: ${plural(messages, "message")}`,
    ),
    changes > first.length
      ? `The first of ${changes} changes; ${file ? `all are in ${file}` : "--plan saves all"}:`
      : "Changes:",
    ...table(
      first.map(({ change, vn, decreeId, beginMonth, endMonth, day, total, ...person }) => [
        ...[said(change), formatAhvNumber(vn), fullName(person), decreeId],
        ...[beginMonth ? `${beginMonth} to ${endMonth}` : day, total && `CHF ${total}`],
      ]),
      "  ",
    ),
  ];
}

/** On standard error. */
function showProgress() {
  const { stderr } = process;
  let shownAt = performance.now();
  return ({ rows, share }: Progress) => {
    if (performance.now() - shownAt < (stderr.isTTY ? 200 : 2000)) return;
    shownAt = performance.now();
    const line = `${rows} rows, ${Math.floor(share * 100)}%`;
    stderr.write(stderr.isTTY ? `${line}\r` : `${line}\n`);
  };
}

/** The file appears whole or not at all, and for its owner alone: it names people. */
async function intoFile<Result>(
  path: string,
  fill: (write: (text: string) => Promise<void>) => Promise<Result>,
) {
  const partial = `${path}.partial`;
  const file = await open(partial, "w", 0o600).catch((error: unknown) => {
    throw new UsageError(`Cannot write ${path} (${errorCode(error)}). Name another file.`);
  });
  try {
    const result = await fill((text) => file.writeFile(text)).finally(() => file.close());
    await rename(partial, path);
    return result;
  } finally {
    await rm(partial, { force: true });
  }
}
