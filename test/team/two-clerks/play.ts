// Chooses each step, has it taken, and tells the model what the clerks have said and done.
import { brokenPromises } from "./promises.js";

const HOUR = 60 * 60 * 1000;
/** "All" is offered once a list has more lines than its page. */
const MORE_THAN_A_PAGE = 51;
const ROUTINE = ["take", "hand-over", "give-back", "close-case", "send further", "reopen"];

export class Play {
  steps = [];

  /** `tally` counts the kinds of step that took effect. */
  constructor(world, tally) {
    Object.assign(this, world, { world, tally });
  }

  async step() {
    const { model, dice, sedex, partner } = this;
    const few = (items, most) => Math.min(items.length, most);
    const open = this.world.shown.lines.filter(({ kind }) => kind !== "quarantined");
    const repeatable = model.matters.filter((one) => one.cameAs("cut").length === 0);
    const broken = model.matters.filter((one) => one.cameAs("whole").length === 0).slice(0, 6);
    const arrived = model.sendings.filter((one) => one.hasArrived && one.reports.length < 3);
    const silent = model.sendings.filter(
      ({ outcome, attempts }) => outcome === "sent" && !attempts.at(-1).isOverdue,
    );
    const faulty = broken.filter((one) => one.cameAs("faulty").length === 1);
    const mail = open.length < 3 ? 1.5 : 0.4;
    const moves = [
      [mail, () => partner.begin("request")],
      [mail, () => partner.begin("form")],
      [mail / 2, () => partner.begin("notice", dice.pick(["faulty", "faulty", "cut"]))],
      [few(repeatable, 1) / 2, () => partner.repeat(dice.pick(repeatable))],
      [few(faulty, 1), () => partner.repeat(dice.pick(faulty))],
      [few(broken, 1) / 2, () => partner.correct(dice.pick(broken))],
      [few(arrived, 2) * 1.5, () => partner.report(dice.pick(arrived.slice(-4)))],
      [few(sedex.due, 4) * 2.5, () => sedex.give(dice.pick(sedex.due))],
      [few(silent, 2) * 0.6, () => this.#letHourPass()],
    ];
    if (this.model.matters.length > 0 && dice.chance(0.58)) return this.#clerksTurn();
    const [, move] = dice.weighted(moves, ([weight]) => weight);
    await this.#take(move);
  }

  /** A long list, a clerk who has counted it, one more line, and then "All". */
  async flood() {
    const cut = () => this.partner.begin("notice", "cut");
    await this.#take(async () => {
      for (let count = 0; count < MORE_THAN_A_PAGE; count++) await cut();
      return { kinds: [], text: "a flood of cut notices" };
    });
    const tab = await this.clerks[0].open("/attention/quarantined");
    await this.#take(cut);
    await this.#click([tab.choices.find(({ kind }) => kind === "dismiss all")]);
  }

  async #take(move) {
    const { model, world } = this;
    model.step++;
    const { kinds, text } = await move();
    this.steps.push(`${model.step}. ${text}`);
    for (const kind of kinds) this.#count(kind);
    await world.rest({ withTimers: kinds.includes("receipt 4xx") || kinds.includes("hour") });
    model.endStep();
    await world.look();
    const broken = brokenPromises(model, world.shown);
    if (broken.length > 0) throw new Error(broken.join("\n"));
  }

  #count(kind) {
    this.tally.set(kind, (this.tally.get(kind) ?? 0) + 1);
  }

  async #letHourPass() {
    this.site.clock.advance(HOUR + 1000);
    for (const { attempts } of this.model.sendings) attempts.at(-1).isOverdue = true;
    for (const clerk of this.clerks) await clerk.logIn();
    return { kinds: ["hour"], text: "an hour passes" };
  }

  /** A page about something that waits, or about any message. */
  #somePage() {
    const { lines, messages } = this.world.shown;
    const kind = this.dice.weighted([...new Set(lines.map((line) => line.kind))], (one) =>
      one === "quarantined" ? 1 : 4,
    );
    const line = this.dice.pick(lines.filter((one) => one.kind === kind));
    const message = this.dice.pick(messages.slice(0, 12));
    if (!line || this.dice.chance(0.1)) return message ? `/messages/${message.id}` : "/attention";
    const own = `/attention/${kind}/${line.id}`;
    const other = line.messageRef ? `/messages/${line.messageRef}` : `/packages/${line.packageId}`;
    return this.dice.pick([own, own, other, `/attention/${kind}`]);
  }

  /** What has seldom been done comes first, and sending before all, since the rest follows from it. */
  #choose(tabs) {
    const choices = tabs.flatMap((tab) => tab.choices);
    const kind = this.dice.weighted([...new Set(choices.map((one) => one.kind))], (one) => {
      if (!this.tally.has(one)) return 12;
      if (ROUTINE.includes(one)) return 0.3;
      return one === "send" || one === "forward" ? 8 : one.startsWith("follow") ? 4 : 2;
    });
    return this.dice.pick(choices.filter((one) => one.kind === kind));
  }

  async #clerksTurn() {
    const { dice, clerks } = this;
    const [clerk, colleague] = dice.chance(0.5) ? clerks : clerks.toReversed();
    const isFresh = clerk.tabs.length === 0 || dice.chance(0.6);
    const path = this.#somePage();
    const own = isFresh ? [await clerk.open(path)] : clerk.tabs;
    const others = isFresh && dice.chance(0.5) ? [await colleague.open(path)] : [];
    const isTogether = others.length > 0 && dice.chance(0.4);
    const first = this.#choose(own);
    const same = others[0]?.choices.find(({ kind }) => kind === first?.kind);
    // A colleague who does not act now keeps the page, often the last one before a sending.
    const isSame = same && dice.chance(0.7);
    const second = isSame ? same : isTogether ? this.#choose(others) : undefined;
    const ready = [await this.#reach(first), await this.#reach(second)];
    await this.#click(isTogether ? ready : ready.slice(0, 1));
  }

  /** Follows a link as far as the button that sends. */
  async #reach(choice) {
    if (!choice?.href) return choice;
    const { tab, href, kind } = choice;
    const last = await tab.clerk.follow(href);
    const sends = last.choices.find(({ verb }) => verb === "send" || verb === "confirm");
    this.steps.push(`   ${tab.clerk.name} follows ${href}, to "${sends?.kind ?? "no form"}"`);
    if (sends) this.#count(kind);
    return sends;
  }

  async #click(choices) {
    const clicks = choices.flatMap((choice) => choice?.tab.clerk.prepare(choice) ?? []);
    if (clicks.length === 0) return;
    // Reprocessing helps once operations have relaxed the rule.
    const { reject } = this.site.config.receiving;
    const isMended = clicks.some(({ verb }) => verb === "reprocess") && this.dice.chance(0.6);
    const rules = isMended ? reject.splice(0) : [];
    let answers = [];
    await this.#take(async () => {
      answers = await Promise.all(clicks.map((click) => click.tab.clerk.press(click)));
      const told = clicks.map((click, index) => this.#note(click, answers[index]));
      return {
        kinds: [...told.flatMap(({ kinds }) => kinds), ...(clicks.length > 1 ? ["at once"] : [])],
        text: told.map(({ text }) => text).join(" AND ") + (isMended ? " (rule relaxed)" : ""),
      };
    });
    reject.push(...rules);
    for (const [index, { tab, verb, matters }] of clicks.entries()) {
      const { next } = answers[index];
      if (next && ["dismiss", "take", "send"].includes(verb))
        await tab.clerk.open(next, { matter: tab.matter, dismissed: matters });
    }
  }

  #note({ tab, verb, kind, button, lineKind, matters, vouches }, { isDone, isPartly }) {
    const { step } = this.model;
    const names = matters.slice(0, 5).map(({ name }) => name);
    const result = isDone ? (isPartly ? "partly done" : "done") : "refused";
    const text = `${tab.clerk.name}, on a page of step ${tab.step}: ${kind} ${names} (${button.action})${vouches ? ", vouching" : ""}: ${result}`;
    if (!isDone) return { text, kinds: tab.step < step - 1 ? ["stale page refused"] : [] };
    for (const matter of matters) {
      const { dismissedAsOf, sendings } = matter;
      if (verb === "dismiss")
        dismissedAsOf[lineKind] = Math.max(dismissedAsOf[lineKind] ?? -1, tab.step);
      if (verb === "close-case") matter.closedAsOf = tab.step;
      if (verb === "release") matter.releasedAt = step;
      if (kind === "send further") matter.furtherReplies++;
      if (vouches && matter.kind === "notice") matter.repeats++;
      if (vouches && sendings.some((one) => one.hasArrived && one.outcome !== "declined"))
        matter.isMisled = true;
    }
    if (kind === "undo" && !isPartly && tab.dismissed?.length === 1)
      delete tab.dismissed[0].dismissedAsOf[lineKind];
    return { text, kinds: [kind, ...(tab.step < step - 1 ? ["old page accepted"] : [])] };
  }
}
