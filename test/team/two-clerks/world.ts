// One installation with all who act on it, and what it shows once it has come to rest.
import { countPending, createToken } from "@weibel/operations";
import { expect } from "vitest";
import { sendingTimers } from "../../../workers/dispatch/src/timers.js";
import { clientOf, holdForms } from "../../api/client.js";
import { office, participants } from "../../support/office.js";
import { Clerk } from "./clerk.js";
import { diceFor } from "./dice.js";
import { Model } from "./model.js";
import { FAULTY_PHONE, Partner } from "./partner.js";
import { Sedex } from "./sedex.js";

export async function worldFor(seed) {
  const site = await office({
    participants: [participants.fund],
    receiving: { reject: ["value.phone"] },
    sending: { attempts: 2, resendAfter: "1s", receiptWithin: "1h" },
    ...holdForms,
  });
  const [api, model] = [await clientOf(site), new Model()];
  const base = { site, model, dice: diceFor(seed) };
  const [sedex, partner] = [new Sedex(base), new Partner(base)];
  const world = {
    ...{ ...base, sedex, partner, clerks: [], rest, look },
    shown: { lines: [], messages: [], delivered: [] },
    matterOf: (path) =>
      world.shown.messages.find(({ id }) => path.startsWith(`/messages/${id}/`))?.matter,
  };
  for (const name of ["anna", "beat"]) {
    const { token } = await createToken(site.gateway, { name, role: "operator" });
    world.clerks.push(new Clerk(name, token, world));
    await world.clerks.at(-1).logIn();
  }

  const idle = () => expect.poll(() => countPending(site.gateway), { interval: 10 }).toBe(0);

  /** Turns the timers itself, so that what is due happens within this step. */
  async function rest({ withTimers }) {
    await idle();
    if (withTimers) {
      site.clock.advance(2000);
      await sendingTimers(site.gateway).turn();
      await idle();
    }
    await sedex.emptyOutbox();
  }

  async function allMessages(query = "") {
    const { items, nextCursor } = (await api.get(`/messages?limit=100${query}`)).json;
    return nextCursor ? [...items, ...(await allMessages(`&cursor=${nextCursor}`))] : items;
  }

  async function look() {
    const [list, messages, delivered, packages] = await Promise.all([
      api.get("/attention/work-list?limit=100"),
      allMessages(),
      site.delivered(),
      site.sql("select id, envelope_id from package where state = 'quarantined'"),
    ]);
    const envelopeOf = (packageId) => packages.find(({ id }) => id === packageId)?.envelope_id;
    const withMatter = (item) => ({
      ...item,
      matter: model.about(item.person?.vn) ?? partner.matterIn.get(envelopeOf(item.packageId)),
    });
    world.shown = {
      lines: list.json.groups.flatMap(({ items }) => items).map(withMatter),
      messages: messages.map(withMatter),
      delivered: delivered.map(({ header, content }) => ({
        matter: model.about(content.insuredPerson?.vn),
        isFaulty: header.extension?.contactInformation?.phone === FAULTY_PHONE,
      })),
    };
  }
  return world;
}
