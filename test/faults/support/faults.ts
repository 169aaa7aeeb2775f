import { symlink, unlink } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chanceOf, deckOf, weighted } from "./chance.js";
import { failovers } from "./failovers.js";
import { STEPS, WORKERS } from "./steps.js";
import { holdsWithin, until } from "./waiting.js";

/** A job's lock lasts 10 s, and BullMQ looks for lapsed ones every 2.5 s. */
const FREEZE = 14_000;
const LONGEST_OUTAGE = 2000;
const AT_ONCE = 14;

/** Work must resume within 45 s of a silence, and a worker may be frozen for part of that. */
const LONGEST_SILENCE = 45_000 + FREEZE;
const FOLDERS = ["inbox", "receipts", "drops", "disk/data", "outbox", "delivered"];
/** The workers that use a volume at every turn or job. */
const VOLUME_USERS = ["ingest", "validate", "deliver", "dispatch"];

/** Of 200 faults. A kill costs a process start and a silence stops all work, which limits a run. */
const MIX = {
  "kill at a step": 24,
  "kill at random": 7,
  "error at a step": 89,
  "freeze at a step": 11,
  "Redis emptied": 15,
  "Redis restarted": 7,
  "Redis silent": 1,
  "PostgreSQL restarted": 3,
  "PostgreSQL silent": 1,
  "primary killed": 1,
  "primary demoted": 1,
  "standby lagging": 1,
  "disk full": 7,
  "outbox away": 7,
  "delivery folder away": 7,
  "passing I/O errors": 8,
  "stale attributes": 4,
  "names ignore case": 4,
  "volume hangs": 2,
};

export const KINDS = Object.keys(MIX);
/** A kill at each step, and one fault of every other kind. */
export const FEWEST_FAULTS = STEPS.length + KINDS.length - 1;

/** The faults of a run, in the order in which they begin. The seed alone decides them. */
export function planFaults(seed, count) {
  const chance = chanceOf(seed, "faults");
  const sides = ["before", "after"];
  const places = STEPS.flatMap((step) => sides.map((side) => ({ step, side })));
  const decks = Object.fromEntries(KINDS.map((kind) => [kind, deckOf(chance, places)]));
  const draw = (kind) => ({
    kind,
    ...(kind.endsWith("at a step") && decks[kind]()),
    ...(kind === "kill at random" && { worker: chance.pick(WORKERS), delay: chance.below(1000) }),
    ...(kind === "passing I/O errors" && {
      folder: chance.pick(FOLDERS),
      code: chance.pick(["EIO", "ESTALE"]),
    }),
    ...(kind === "volume hangs" && { worker: chance.pick(VOLUME_USERS) }),
  });
  const [kill, ...others] = KINDS;
  const everyStep = STEPS.map((step) => ({ kind: kill, step, side: chance.pick(sides) }));
  const plan = [...everyStep, ...others.map(draw)];
  const nextKind = deckOf(chance, weighted(MIX));
  while (plan.length < count) plan.push(draw(nextKind()));
  return chance.shuffled(plan);
}

/** Each ends only when the fault has really struck, and is over. */
function injectors({ site, fleet, mail, application }) {
  const restarted = ({ replica, child }) =>
    until(`${replica.worker} starts again`, () => replica.child !== child && replica.url);

  const turns = new Map();
  function inTurn(name, act) {
    turns.set(name, (turns.get(name) ?? Promise.resolve()).then(act));
    return turns.get(name);
  }

  /** Other faults may keep the workers from noticing, so it comes again until one has. */
  const outage = (name, noticed, begin, end) => () =>
    inTurn(name, () =>
      until(
        `a worker misses ${name}`,
        async () => {
          const before = noticed();
          await begin();
          return holdsWithin(LONGEST_OUTAGE, () => noticed() > before).finally(end);
        },
        LONGEST_OUTAGE,
      ),
    );

  const away = (name) =>
    outage(
      name,
      () => fleet.logged(new RegExp(`/${name} is missing`)),
      () => unlink(join(site.folder, name)),
      () => symlink(site.volumes[name], join(site.folder, name)),
    );

  const failOver = failovers({ site, fleet, mail, application });

  const foundFull = () => fleet.logged(/^ENOSPC in write/);

  const silent = (name) => () =>
    inTurn(name, async () => {
      const silence = site.proxies[name].silence();
      if (!(await holdsWithin(LONGEST_SILENCE, silence.isAbandoned))) {
        throw new Error(`A worker still waits on a silent connection to ${name}.`);
      }
      // The server would keep the locks of a worker that was killed meanwhile for a while.
      silence.close();
    });

  /** The volumes have a quirk for as long as mail that is sensitive to it is under way. */
  const quirk = (name, value, during) => () =>
    inTurn(name, () => {
      fleet.setVolumes({ [name]: value });
      return during().finally(() => fleet.setVolumes({ [name]: undefined }));
    });

  async function hang(worker) {
    const before = fleet.felt.hung;
    // It may be killed before it has touched the volume.
    await until(`a ${worker} hangs`, async () => {
      fleet.setVolumes({ hung: fleet.ready(worker)[0]?.child.pid });
      return holdsWithin(LONGEST_OUTAGE, () => fleet.felt.hung > before);
    });
    await sleep(FREEZE);
    fleet.setVolumes({ hung: undefined });
  }

  return {
    "Redis silent": silent("redis"),
    "PostgreSQL silent": silent("postgres"),
    "passing I/O errors": (failing) =>
      outage(
        "a working volume",
        () => fleet.felt.failing,
        () => fleet.setVolumes({ failing }),
        () => sleep(1000).then(() => fleet.setVolumes({ failing: undefined })),
      )(),
    "stale attributes": quirk("staleFor", 30_000, mail.slowSending),
    "names ignore case": quirk("ignoreCase", true, async () => {
      const ids = await mail.twinDocuments();
      await until("twin documents arrive", () => ids.every((id) => application.seen.ids.has(id)));
    }),
    "volume hangs": ({ worker }) => inTurn("hang", () => hang(worker)),
    "kill at a step": async ({ step, side }) => restarted(await fleet.trap(step, side, "SIGKILL")),
    async "kill at random"({ worker, delay }) {
      await sleep(delay);
      await until(`a ${worker} runs`, () => fleet.ready(worker).length > 0);
      const replica = fleet.ready(worker).at(-(delay % 2));
      const { child } = replica;
      child.kill("SIGKILL");
      await restarted({ replica, child });
    },
    "error at a step": ({ step, side }) => fleet.trap(step, side, "error"),
    async "freeze at a step"({ step, side }) {
      const { child, others } = await fleet.trap(step, side, "SIGSTOP");
      await sleep(FREEZE);
      for (const frozen of [child, ...others]) frozen.kill("SIGCONT");
    },
    "Redis emptied": () => inTurn("redis", site.redis.empty),
    "Redis restarted": () => inTurn("redis", site.redis.crashAndRestart),
    "PostgreSQL restarted": () => inTurn("postgres", site.postgres.restart),
    "primary killed": () => inTurn("postgres", failOver.killed),
    "primary demoted": () => inTurn("postgres", failOver.demoted),
    "standby lagging": () => mail.withBooksAtRest(() => inTurn("postgres", failOver.lagging)),
    "disk full": site.disk
      ? outage("space", foundFull, site.disk.fill, site.disk.free)
      : outage(
          "space",
          foundFull,
          () => fleet.pretendDiskFull(true),
          () => fleet.pretendDiskFull(false),
        ),
    "outbox away": away("outbox"),
    "delivery folder away": away("delivered"),
  };
}

/** Lets the planned faults overlap, and adds each to `struck` when it is over. */
export async function injectFaults(trial, plan, struck) {
  const inject = injectors(trial);
  const waiting = [...plan];
  async function lane() {
    while (waiting.length > 0) {
      const fault = waiting.shift();
      await inject[fault.kind](fault).catch((error) => {
        waiting.length = 0;
        throw error;
      });
      struck.push(fault);
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, lane));
}
