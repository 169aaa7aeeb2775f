import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import { cleanEnv, WEIBEL } from "../../support/processes.js";
import { until } from "./waiting.js";

const PRELOAD = new URL("preload.js", import.meta.url).href;

/** `weibel run` processes, two of each worker, that are started again whenever they end. */
export class Fleet {
  replicas = [];
  /** Ends that the test did not cause. */
  crashes = [];
  /** How often each error was logged. */
  errors = new Map();
  starts = 0;
  /** How often a worker has run into a volume that fails or hangs. */
  felt = { failing: 0, hung: 0 };
  #volumes = {};
  #env;
  #traps = new Map();
  #trapsSet = 0;
  #trapsSprung = 0;
  #diskFull = false;
  #stopping = false;

  constructor(workers, env) {
    this.#env = env;
    for (const worker of [...workers, ...workers]) this.replicas.push(this.#start({ worker }));
    onTestFinished(() => this.stop());
  }

  ready(worker?) {
    return this.replicas.filter((one) => one.url && (worker ?? one.worker) === one.worker);
  }

  whole() {
    return until("all workers run", () => this.ready().length === this.replicas.length);
  }

  /** How many logged errors match. */
  logged(pattern) {
    return [...this.errors].reduce((sum, [text, n]) => sum + (pattern.test(text) ? n : 0), 0);
  }

  /** Sets a trap in both replicas, and gives the first that walks into it. */
  async trap({ worker, name, call }, side, effect) {
    const trap = { id: String(++this.#trapsSet), worker, name, call, side, effect };
    this.#traps.set(trap.id, trap);
    this.#tell();
    // Other traps may keep the workers from getting this far. It is stuck only if none springs.
    while (!trap.caught && !this.#stopping) {
      const sprung = this.#trapsSprung;
      await until(`${effect} ${side} ${name}`, () => this.#trapsSprung > sprung || this.#stopping);
    }
    return trap.caught;
  }

  /** The step that has been waited for the longest. */
  get awaited() {
    return [...this.#traps.values()].find((trap) => !trap.caught)?.name;
  }

  /** Makes every write fail, for machines where the test may not mount a disk of its own. */
  pretendDiskFull(full) {
    this.#diskFull = full;
    this.#tell();
  }

  /** Changes how the volumes behave, in the terms of volumes.js. */
  setVolumes(change) {
    Object.assign(this.#volumes, change);
    this.#tell();
  }

  async stop() {
    this.#stopping = true;
    for (const { child } of this.replicas) child.kill("SIGKILL");
    await Promise.all(this.replicas.map(({ closed }) => closed));
  }

  #stateFor(worker) {
    const open = [...this.#traps.values()].filter((trap) => !trap.caught);
    return { traps: open.filter((trap) => trap.worker === worker), diskFull: this.#diskFull };
  }

  #tell() {
    // One that has just died gets the state when it starts again.
    for (const { child, worker, url } of this.replicas) {
      // A worker is right to refuse a start on a volume that fails.
      child.send({ ...this.#stateFor(worker), volumes: url ? this.#volumes : {} }, () => {});
    }
  }

  #start(replica) {
    const { worker } = replica;
    const child = spawn(process.execPath, ["--import", PRELOAD, WEIBEL, "run", worker], {
      env: cleanEnv({ ...this.#env, FAULT_STATE: JSON.stringify(this.#stateFor(worker)) }),
      stdio: ["ignore", "pipe", "pipe", "pipe", "ipc"],
    });
    this.starts += 1;
    let lastWords = "";
    child.stderr.on("data", (text) => {
      lastWords = (lastWords + text).slice(-2000);
    });
    createInterface(child.stdout).on("line", (line) => {
      const { msg, url, error } = line.endsWith("}") ? JSON.parse(line) : {};
      if (msg === "started") {
        replica.url = url;
        this.#tell();
      }
      if (error) this.errors.set(error, (this.errors.get(error) ?? 0) + 1);
    });
    createInterface(child.stdio[3]).on("line", (id) => {
      if (id in this.felt) this.felt[id] += 1;
      else this.#sprung(this.#traps.get(id), replica);
    });
    const closed = once(child, "close").then(([code, signal]) => {
      // A worker that finds no ledger at its start says so and ends, for its supervisor to retry.
      const expected = signal === "SIGKILL" || (!replica.url && /open the ledger/.test(lastWords));
      const who = `${replica.url ? "A running" : "A starting"} ${worker}`;
      if (!expected) this.crashes.push(`${who} ended with ${signal ?? code}: ${lastWords}`);
      replica.url = undefined;
      if (!this.#stopping) this.#start(replica);
    });
    return Object.assign(replica, { child, closed });
  }

  #sprung(trap, replica) {
    // Both replicas may get there before they hear of each other, and both must be thawed.
    if (trap.caught && trap.effect === "SIGSTOP") trap.caught.others.push(replica.child);
    this.#trapsSprung += 1;
    trap.caught ??= { replica, child: replica.child, others: [] };
    this.#tell();
  }
}
