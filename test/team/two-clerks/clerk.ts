// A clerk with a browser, who leaves pages open and comes back to them when they are long out of date.
import { call, sessionCookie } from "../../api/client.js";
import { offices, samplePdf } from "../../support/samples.js";
import { buttonsIn, linksIn } from "./html.js";

const MOST_TABS = 6;
const TARGETS = [offices.otherFund, "6-002000-1"];
const LINK = /^\/messages\/\d+\/(reply|anew|forward)$/;
const BUTTON =
  /\/(dismiss|resend|release|reprocess|reopen|take|hand-over|give-back|close-case|send|confirm)$/;

export class Clerk {
  tabs = [];

  constructor(name, token, world) {
    Object.assign(this, { name, token, world });
  }

  async logIn() {
    this.cookie = await sessionCookie(this.world.site, this.token);
  }

  async #request(path, body?) {
    const { url } = this.world.site;
    const headers = { cookie: this.cookie, origin: url, "accept-language": "en" };
    const answer = await call(url + path, { method: body ? "POST" : "GET", body, headers });
    // A refusal is an everyday thing. Any other error is the page's or the server's fault.
    if (answer.status >= 400 && ![409, 422].includes(answer.status))
      throw new Error(`${path} gives ${answer.status}: ${answer.text.match(/<main.*/s)}`);
    return { text: answer.text, next: answer.headers.get("location") };
  }

  async #load(path, body?) {
    const { text, next } = await this.#request(path, body);
    return next ? this.#load(next) : text;
  }

  async open(path, about = {}) {
    return this.#keep(await this.#load(path), about);
  }

  #keep(html, about) {
    const { model, shown } = this.world;
    const tab = { ...about, clerk: this, step: model.step, lines: shown.lines };
    const links = [...new Set(linksIn(html))].flatMap((href) => {
      const verb = href?.match(LINK)?.[1];
      return verb ? { tab, href, kind: `follow ${verb}` } : [];
    });
    const buttons = buttonsIn(html).flatMap((button) => {
      const verb = button.action?.match(BUTTON)?.[1];
      if (!verb) return [];
      const choice = { tab, button, verb, kind: kindOf(verb, button) };
      const hasAll = verb === "dismiss" && button.boxes.some(({ name }) => name === "all");
      return hasAll ? [choice, { ...choice, kind: "dismiss all" }] : choice;
    });
    tab.choices = [...links, ...buttons];
    if (tab.choices.length > 0) this.tabs = [...this.tabs, tab].slice(-MOST_TABS);
    return tab;
  }

  /** Fills in the form behind a link, and stops on the last page before the sending. */
  async follow(href) {
    const matter = this.world.matterOf(href);
    let html = await this.#load(href);
    const review = buttonsIn(html).find(({ action }) => action?.endsWith("/forward/review"));
    if (review) {
      const to = this.world.dice.pick(TARGETS);
      html = await this.#load(`${review.action}?${new URLSearchParams({ to })}`);
    } else if (href.endsWith("/reply")) {
      const letter = new File([samplePdf("Brief")], "Brief.pdf");
      html = await this.#compose(html, "save", { "header.attachment": letter });
      const typed = { "header.attachment[0].documentType": "01.01.01.02" };
      html = await this.#compose(html, "review", typed);
    } else html = await this.#compose(html, "review");
    return this.#keep(html, { matter });
  }

  async #compose(html, pressed, typed = {}) {
    const button = buttonsIn(html).find(({ name }) => name === pressed);
    if (!button) return html;
    const form = new FormData();
    for (const [name, value] of button.fields) form.set(name, value);
    for (const [name, value] of Object.entries({ ...typed, [pressed]: "" })) form.set(name, value);
    return this.#load(button.action, form);
  }

  /** Ticks and types what the button needs. Gives nothing if the clerk thinks better of it. */
  prepare(choice) {
    const { tab, button, verb, kind } = choice;
    const { dice, matterOf } = this.world;
    const fields = new URLSearchParams(button.fields);
    const box = (name) => button.boxes.filter((one) => one.name === name);
    const lineKind = button.action.match(/^\/attention\/(\w+)/)?.[1];
    if (kind === "dismiss all") fields.set("all", "true");
    else {
      const sure = dice.pick(box("ids"));
      for (const one of box("ids").slice(0, 4))
        if (one !== sure && dice.chance(0.3)) fields.append("ids", one.value);
      if (sure) fields.append("ids", sure.value);
    }
    if (verb === "hand-over") fields.set("to", button.selects[0].options.at(-1).value);
    if (fields.has("note")) fields.set("note", "Abgesprochen");

    const isMeant = (line) =>
      line.kind === lineKind && (fields.has("all") || fields.getAll("ids").includes(line.id));
    const matters = lineKind
      ? tab.lines.filter(isMeant).map(({ matter }) => matter)
      : [matterOf(button.action) ?? tab.matter].filter(Boolean);
    // The clerk calls the recipient, and now and then gets it wrong.
    const hasArrived = matters.some(({ sendings }) =>
      sendings.some((one) => one.hasArrived && one.outcome !== "declined"),
    );
    const saysArrived = dice.chance(0.2) ? !hasArrived : hasArrived;
    if (verb === "dismiss" && lineKind === "unconfirmed" && !saysArrived && dice.chance(0.5))
      return undefined;
    const [vouch] = verb === "dismiss" ? [] : [...box("unconfirmed"), ...box("vouched")];
    if (vouch && saysArrived && ("required" in vouch || dice.chance(0.7))) return undefined;
    if (vouch && !saysArrived) fields.set(vouch.name, vouch.value);
    return { ...choice, fields, lineKind, matters, vouches: Boolean(vouch) && !saysArrived };
  }

  async press(click) {
    const { tab, button, fields } = click;
    // Now and then the clerk goes back to the page, and uses it again.
    if (this.world.dice.chance(0.8)) this.tabs = this.tabs.filter((other) => other !== tab);
    const { next } = await this.#request(button.action, fields);
    const query = new URLSearchParams(next?.split("?")[1]);
    return { next, isDone: Number(query.get("done")) > 0, isPartly: query.has("refused") };
  }
}

function kindOf(verb, { action, label, fields }) {
  if (verb === "send") return label.includes("Send a further reply now") ? "send further" : verb;
  if (verb === "confirm") return "forward";
  if (verb === "reopen") return fields.some(([name]) => name === "dismissal") ? "undo" : verb;
  const lineKind = action.match(/^\/attention\/(\w+)\/(dismiss|resend)$/)?.[1];
  return lineKind ? `${verb} ${lineKind}` : verb;
}
