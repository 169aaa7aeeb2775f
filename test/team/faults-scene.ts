import { randomUUID } from "node:crypto";
import { createToken, verify } from "@weibel/operations";
import { expect } from "vitest";
import { call } from "../api/client.js";
import { doc, draft, sendFrom } from "../support/network.js";
import { office, participants } from "../support/office.js";
import { elementsOf, pairOfXml } from "../support/own-xsds.js";
import { offices } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";
import { fieldsIn, LETTER, sedexFor } from "../upgrading/scene.js";

/** A fund with the clerks Anna and Beat, on a network that reaches the other fund. */
export async function team(settings = {}) {
  const site = await office({ participants: [participants.fund], ...settings });
  const sedex = await sedexFor(site);
  const [inbox, outbox] = [await scratchFolder(), await scratchFolder()];
  sedex.connect({ sedex: { inbox, outbox }, participants: [{ id: offices.otherFund }] });
  const [anna, beat] = [await clerk(site, "anna"), await clerk(site, "beat")];
  return {
    ...{ site, sedex, anna, beat },
    /** `kind` or `kind: reasons` for each line of the work list. */
    lines: async () =>
      (await anna.lines()).map(({ kind, reasons }) =>
        [kind, reasons.join()].filter(Boolean).join(": "),
      ),
    /** Answers a request with a dossier, which meets this fate. */
    async reply(replyTo, fate = undefined) {
      sedex.fate = () => fate;
      const sent = await sendFrom(site, draft("", { attachment: [doc("01.01.01.02")] }), {
        replyTo,
      });
      await sedex.settle();
      return sent;
    },
    isSound: async () => expect(await verify(site.gateway, {})).toMatchObject({ ok: true }),
  };
}

export async function clerk(site, name, participantIds?) {
  const { token } = await createToken(site.gateway, { name, role: "operator", participantIds });
  const request =
    (method) =>
    (path, body?, more = {}) =>
      call(site.url + path, {
        ...{ method, body },
        headers: { authorization: `Bearer ${token}`, "accept-language": "en", ...more },
      });
  const [get, post] = [request("GET"), request("POST")];
  const read = async (path) => (await get(`/api/v1${path}`)).json;
  return {
    ...{ get, post, read },
    lines: async (query = "") =>
      (await read(`/attention/work-list${query}`)).groups.flatMap(({ items }) => items),
    /** Looks now, and gives what acts on that later. */
    async look(path = "/attention/work-list") {
      const seen = (await get(`/api/v1${path}`)).headers.get("weibel-seen");
      return (action, body?) => post(`/api/v1${action}`, body, { "weibel-seen": seen });
    },
    /** Writes a reply in the console as far as its last page, and gives what confirms it. */
    async prepareReply(id) {
      const path = `/drafts/${randomUUID()}`;
      async function save(fields, file?) {
        const form = new FormData();
        if (file) form.set("header.attachment", new Blob([file.bytes]), file.name);
        for (const [field, value] of Object.entries(fields)) form.set(field, value);
        await post(`${path}?replyTo=${id}`, form);
      }
      await save(fieldsIn(await get(`/messages/${id}/reply`)), LETTER);
      await save({
        ...fieldsIn(await get(path)),
        "header.attachment[0].documentType": "01.01.01.02",
      });
      const { revision, seen } = fieldsIn(await get(`${path}/review`));
      return async () => {
        const { headers } = await post(`${path}/send`, new URLSearchParams({ revision, seen }));
        return headers.get("location");
      };
    },
  };
}

/** The other fund's report on a message of ours. With `words`, it declines it. */
export function reportOn(referenceMessageId, words?, messageDate = "2026-01-10T11:00:00Z") {
  const from = { messageType: "2021", senderId: offices.otherFund };
  const header = elementsOf({
    ...{ senderId: from.senderId, recipientId: offices.fund, messageId: randomUUID() },
    ...{ referenceMessageId, messageType: from.messageType },
    sendingApplication: elementsOf({ manufacturer: "M", product: "P", productVersion: "1" }),
    ...{ messageDate, action: words ? "8" : "9", testDeliveryFlag: false },
  });
  const info = words
    ? `<negativeReport><notice><code>E42</code><textGerman>${words}</textGerman></notice></negativeReport>`
    : "<positiveReport><notice/></positiveReport>";
  const xml = `<eventReport xmlns="http://www.ech.ch/xmlns/eCH-0058/5"><header>${header}</header><info>${info}</info></eventReport>`;
  return pairOfXml([xml], from);
}
