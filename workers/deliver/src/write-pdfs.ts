import { lstat, open, rm } from "node:fs/promises";
import { join } from "node:path";
import { type Delivery, messageIdsOfDelivery } from "@weibel/ledger";
import { visibleMessage } from "@weibel/operations";
import { PrintError, type PrintProcess, printMessage, type Sink } from "@weibel/printing";
import {
  describeError,
  findParticipant,
  type Gateway,
  ifExists,
  OperatorError,
  syncFolder,
} from "@weibel/runtime";

/** More come only in bundles for machines, which thousands of cover sheets would hold up. */
const MOST_MESSAGES = 100;
const MISSING_FILE = "pdf-missing.txt";

/**
 * Adds `message_00001.pdf` for the first line of `messages.jsonl`, and so on. Mail never waits for a
 * PDF that cannot be made: a note says which one is missing, and why.
 */
export async function writePdfs(
  gateway: Gateway,
  printProcess: PrintProcess,
  delivery: Delivery,
  folder: string,
) {
  const { config, ledger, log } = gateway;
  const language = findParticipant(config, delivery.participantId)?.language ?? "de";
  const missing: string[] = [];
  const noteMissing = (what: string) => (cause: unknown) => {
    const error = describeError(cause);
    log.warn({ deliveryId: delivery.id, error }, "delivering without a PDF");
    missing.push(`${what}: ${error}\n`);
  };

  await printProcess
    .use(async (run) => {
      const ids = await messageIdsOfDelivery(ledger.db, delivery, MOST_MESSAGES + 1);
      if (ids.length > MOST_MESSAGES) {
        throw new OperatorError(
          `A delivery of more than ${MOST_MESSAGES} messages is not printed.`,
        );
      }
      const deadline = performance.now() + config.printing.timeout;
      async function print(id: string, name: string) {
        if (performance.now() > deadline) throw new PrintError("time");
        const message = await visibleMessage(gateway, id);
        await add(folder, name, (sink) => printMessage(gateway, run, message, { language, sink }));
      }
      for (const [index, id] of ids.entries()) {
        const name = `message_${String(index + 1).padStart(5, "0")}.pdf`;
        await print(id, name).catch(noteMissing(name));
      }
    })
    .catch(noteMissing("All"));

  // On a full disk there is no room for the note either, and the log has to do.
  if (missing.length > 0)
    await add(folder, MISSING_FILE, (sink) => sink(Buffer.from(missing.join("")))).catch(() => {});
  await syncFolder(folder);
}

/** Replaces no file of the sender's, and leaves no half of its own. */
async function add(folder: string, name: string, write: (sink: Sink) => Promise<unknown>) {
  const target = join(folder, name);
  if (await ifExists(lstat(target))) return add(folder, `_${name}`, write);
  const file = await open(target, "wx");
  try {
    await write((bytes) => file.writeFile(bytes));
    await file.sync();
  } catch (error) {
    await rm(target, { force: true });
    throw error;
  } finally {
    await file.close();
  }
}
