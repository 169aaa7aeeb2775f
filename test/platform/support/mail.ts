import { randomUUID } from "node:crypto";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { LoopbackNetwork } from "../../../packages/cli/src/demo/loopback.js";
import { dropPair, inventedInsuredPerson, offices, pairOf, sample } from "../../support/samples.js";
import { pause } from "./lab.js";

/**
 * The adapter, the partners and the business application around an installation. While `during`
 * runs, a dossier request arrives every second, and one is sent through `call`.
 */
export async function exchangeMail(lab, sedexFolder, ownIds, call) {
  const foldersIn = (root) =>
    Object.fromEntries(["inbox", "outbox", "receipts"].map((name) => [name, join(root, name)]));
  const [own, partners] = [foldersIn(sedexFolder), foldersIn(lab.at("partners"))];
  for (const folder of Object.values(partners)) await mkdir(folder, { recursive: true });
  const sedex = new LoopbackNetwork(lab.at("partners"));
  const adapter = (sedex, ids) => ({ sedex, participants: ids.map((id) => ({ id })) });
  sedex.connect(adapter(own, ownIds));
  sedex.connect(adapter(partners, [offices.otherFund, offices.insurer]));
  let isOpen = true;
  const carrying = (async () => {
    for (; isOpen; await pause(500)) await sedex.turn();
  })();
  lab.onClose(() => {
    isOpen = false;
    return carrying;
  });

  const mail = {
    sedex,
    /** The ids of the messages that must be delivered, and of those that Weibel has agreed to send. */
    received: [],
    sent: [],
    async drop(message, onEnvelope = {}) {
      const { envelope, data } = await pairOf([message]);
      await dropPair(own.inbox, { envelope: { ...envelope, ...onEnvelope }, data });
    },

    /** Gives the reasons for which calls of the API had to be repeated. */
    async during(work) {
      const failures = [];
      let isDone = false;
      async function repeat(step) {
        for (; !isDone; await pause(1000)) await step();
      }
      const flows = Promise.all([repeat(receive), repeat(() => send(failures))]);
      await work().finally(() => {
        isDone = true;
      });
      await flows;
      return failures;
    },
  };

  async function receive() {
    const message = sample("2021-000101", {}, { number: mail.received.length + 1 });
    await mail.drop(message);
    mail.received.push(message.header.messageId);
  }

  async function send(failures) {
    const header = {
      messageType: "2021",
      subMessageType: "000101",
      recipientId: offices.otherFund,
    };
    const draft = {
      header,
      content: { insuredPerson: inventedInsuredPerson(mail.sent.length + 1) },
    };
    const headers = { "idempotency-key": randomUUID(), "content-type": "application/json" };
    while (isOpen) {
      try {
        const options = { method: "POST", headers, body: JSON.stringify(draft) };
        return mail.sent.push((await call(`/messages?as=${offices.fund}`, options)).messageId);
      } catch (error) {
        failures.push(error.message);
        await pause(500);
      }
    }
  }
  return mail;
}
