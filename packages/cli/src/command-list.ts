import type { Command } from "commander";

// Loading takes longer than most commands run, so a call loads only the command that it names.

export type AddCommands = (program: Command) => void;

interface Entry {
  takes?: string;
  summary: string;
  /** Gives the function that adds the command, with its options and its action. */
  load(): Promise<AddCommands>;
}

const commands: Record<string, Entry> = {
  up: {
    summary: "run all workers in one process",
    load: async () => (await import("./commands/run.js")).addRun,
  },
  run: {
    takes: "<worker>",
    summary: "run one worker",
    load: async () => (await import("./commands/run.js")).addRun,
  },
  demo: {
    summary: "run the workers on embedded services and feed them samples",
    load: async () => (await import("./commands/demo.js")).addDemo,
  },
  init: {
    takes: "[file]",
    summary: "write a commented config to start from",
    load: async () => (await import("./commands/init.js")).addInit,
  },
  migrate: {
    summary: "bring the ledger's schema up to date",
    load: async () => (await import("./commands/migrate.js")).addMigrate,
  },
  inspect: {
    takes: "<file>",
    summary: "check a payload zip, message, envelope or receipt; needs no service",
    load: async () => (await import("./commands/inspect.js")).addInspect,
  },
  types: {
    summary: "list the message types that this installation knows, and how; needs no service",
    load: async () => (await import("./commands/types.js")).addTypes,
  },
  status: {
    summary: "show what is pending, what has arrived and what needs a person",
    load: async () => (await import("./commands/status.js")).addStatus,
  },
  send: {
    takes: "<file>",
    summary: "complete, check and send a message given as JSON, or send a ready-made zip",
    load: async () => (await import("./commands/send.js")).addSend,
  },
  forward: {
    takes: "<id>",
    summary: "forward an eForm that reached the wrong office, by its messageId or the ledger's id",
    load: async () => (await import("./commands/forward.js")).addForward,
  },
  release: {
    takes: "<id>",
    summary: "deliver a held eForm or a rejected message after all, by either id",
    load: async () => (await import("./commands/forward.js")).addForward,
  },
  cases: {
    summary: "list business cases, newest first",
    load: async () => (await import("./commands/cases.js")).addCases,
  },
  search: {
    takes: "[text...]",
    summary: "find messages by AHV number, name, message id, decree id, reference or barcode",
    load: async () => (await import("./commands/search.js")).addSearch,
  },
  show: {
    takes: "<id>",
    summary: "show a message and its history, by the ledger's id or by its messageId",
    load: async () => (await import("./commands/search.js")).addSearch,
  },
  attention: {
    takes: "<kind>",
    summary: "list what needs a person",
    load: async () => (await import("./commands/remedies.js")).addRemedies,
  },
  reprocess: {
    takes: "[ids...]",
    summary: "check quarantined packages or rejected messages again, from the original",
    load: async () => (await import("./commands/remedies.js")).addRemedies,
  },
  resend: {
    takes: "[ids...]",
    summary: "send failed packages, or make failed webhook calls, again",
    load: async () => (await import("./commands/remedies.js")).addRemedies,
  },
  dismiss: {
    takes: "[ids...]",
    summary: "take packages or webhook calls off the list of what needs a person",
    load: async () => (await import("./commands/remedies.js")).addRemedies,
  },
  rp: {
    summary: "premium reduction, for agencies and insurers",
    load: async () => (await import("./commands/rp/index.js")).addRp,
  },
  deadlines: {
    summary: "list the premium-reduction answers that are owed and awaited, most urgent first",
    load: async () => (await import("./commands/rp/index.js")).addRp,
  },
  tokens: {
    summary: "list the tokens for the API and the console",
    load: async () => (await import("./commands/access.js")).addTokens,
  },
  audit: {
    summary: "show who did and saw what, newest first",
    load: async () => (await import("./commands/access.js")).addAudit,
  },
  prune: {
    summary: "remove the payloads and personal data of old packages that are finished with",
    load: async () => (await import("./commands/prune.js")).addPrune,
  },
  doctor: {
    summary: "check folders, services and the adapter, and say how to mend them",
    load: async () => (await import("./commands/doctor.js")).addDoctor,
  },
  verify: {
    summary: "audit the ledger, the archive and staging: nothing lost, nothing done twice",
    load: async () => (await import("./commands/verify.js")).addVerify,
  },
};

export const COMMANDS: ReadonlyMap<string, Entry> = new Map(Object.entries(commands));

/** Adds a command as the list has it, without options or action. */
export function declare(program: Command, name: string): Command {
  const entry = COMMANDS.get(name);
  if (!entry) throw new RangeError(`The list has no command ${name}.`);
  return program.command(`${name} ${entry.takes ?? ""}`.trim()).description(entry.summary);
}

/** What adds the commands that are among these words. */
export function loadCommands(words: Iterable<string>): Promise<AddCommands[]> {
  return Promise.all([...words].flatMap((word) => COMMANDS.get(word)?.load() ?? []));
}
