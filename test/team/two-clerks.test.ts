// Two clerks on stale pages, a partner and sedex act in random order. After each step, what Weibel
// shows is held against a model of what has really happened. For a longer run:
//   WEIBEL_TEAM_SEEDS=7,8,9 WEIBEL_TEAM_STEPS=500 npx vitest run two-clerks
// Who wins when two click at once is not up to the seed, so a run can differ from there on.
import { verify } from "@weibel/operations";
import { expect, test } from "vitest";
import { Play } from "./two-clerks/play.js";
import { worldFor } from "./two-clerks/world.js";

const SEEDS = (process.env.WEIBEL_TEAM_SEEDS ?? "1").split(",").map(Number);
const STEPS = Number(process.env.WEIBEL_TEAM_STEPS ?? 200);
/** A run goes on past its length while a kind of step is missing, up to this. */
const MOST_STEPS = STEPS + 1200;

// biome-ignore format: the partner, sedex, the clerks
const KINDS = [
  "request", "form", "faulty notice", "cut notice", "whole repeat", "faulty repeat",
  "corrected copy", "negative report", "positive report",
  "receipt 100", "receipt 204", "receipt 301", "receipt 4xx", "receipt 601", "receipt 701",
  "receipt twice", "receipt late", "hour",
  "follow reply", "follow anew", "follow forward", "send", "send further", "forward",
  "resend failed", "resend unconfirmed", "release", "reprocess", "close-case",
  "dismiss failed", "dismiss unconfirmed", "dismiss reported", "dismiss rejected",
  "undo", "reopen", "take", "hand-over", "give-back",
  "at once", "stale page refused", "old page accepted",
];

test.each(SEEDS)(
  "what the console says is what happened, with seed %i",
  async (seed) => {
    const [world, tally] = [await worldFor(seed), new Map()];
    const { site, model } = world;
    const play = new Play(world, tally);
    const missing = () => KINDS.filter((kind) => !tally.has(kind));
    try {
      while (model.step < (missing().length > 0 ? MOST_STEPS : STEPS)) await play.step();
      await play.flood();
    } catch (cause) {
      const steps = play.steps.join("\n");
      throw new Error(`Seed ${seed}, step ${model.step}: ${cause.message}\n${steps}`, { cause });
    }
    console.info(`Seed ${seed}: ${model.step} steps, ${model.sendings.length} sendings`);
    expect(missing(), `the kinds of step that seed ${seed} never took`).toEqual([]);
    expect(tally.has("dismiss all"), '"All" was taken').toBe(true);

    const failures = (await site.notices()).filter(({ type }) => type === "sending.failed");
    const unannounced = model.sendings.filter(({ hasEverFailed, messageId }) => {
      const { packageId } = world.shown.messages.find((one) => one.messageId === messageId);
      return hasEverFailed && !failures.some((notice) => notice.packageId === packageId);
    });
    expect(unannounced.map(({ matter }) => matter.name)).toEqual([]);
    expect(await verify(site.gateway, {})).toMatchObject({ ok: true });
  },
  MOST_STEPS * 1000,
);
