import { mkdir, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { errorCode, OperatorError } from "@weibel/runtime";
import type { Command } from "commander";
import { Invocation } from "../invocation.js";

const TEMPLATE = `# Paths are relative to this file. Missing folders are made at start-up.
# Connections and secrets come from the environment: DATABASE_URL, REDIS_URL, WEIBEL_API_TOKEN.

# The archive of originals and, without DATABASE_URL, the embedded database. Back it up.
dataDir: ./data

# The folders of your sedex adapter.
sedex:
  inbox: ./sedex/inbox
  outbox: ./sedex/outbox
  receipts: ./sedex/receipts

# Where your business application picks up accepted messages.
delivery:
  folder: ./delivered

# Optional: drop a zip, or a folder with a message's JSON and its files, and Weibel sends it.
sending:
  folder: ./to-send

# Optional: with the publishers' XSDs, Weibel reads and sends every type that has one.
# schemas: { folder: ./xsd }

# The console, the API and /metrics. Only this machine can connect unless you set host.
http:
  port: 8080

# Optional: remove payloads and personal data once they are this old and finished with.
# retention: { after: 365d, every: 1d }

# Who you are. Mail for any other id stays in the inbox.
participants:
  - id: T6-001000-1 # your sedex id; T marks a test id
    roles: [compensation-fund] # compensation-fund, iv-office, suva, rp-agency, insurer
    language: de # de, fr or it, for the subjects that Weibel writes
    # bagNumber: "01562" # required for an insurer
    # canton: ZH # required for an rp-agency
    contact: # whom partners call about your messages
      name: Team Datenaustausch
      phone: "0441234567"
      email: sedex@example.ch

# Optional: what you know about the offices that you exchange messages with.
# partners:
#   - { id: T6-012000-1, name: Ausgleichskasse Basel-Stadt }
`;

export function defineInit(definition: Command): void {
  definition.action(async (named: string | undefined, _options: unknown, command: Command) => {
    const invocation = new Invocation(command);
    const file = resolve(named ?? invocation.configFile);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, TEMPLATE, { flag: "wx" }).catch((error: unknown) => {
      if (errorCode(error) !== "EEXIST") throw error;
      throw new OperatorError(`${file} exists and was left as it is. Name another file.`);
    });
    invocation.print({ file }, () => [
      `Wrote ${file}.`,
      'Put in your sedex id and the folders of your adapter, then run "weibel up".',
    ]);
  });
}
