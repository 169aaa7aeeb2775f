import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { type Config, MINUTE, OperatorError } from "@weibel/runtime";
import type { Tasks } from "./child/tasks.js";
import { PrintError } from "./print-error.js";

/** By way of `dist`, so that it is also found when this module runs from its source. */
const PROGRAM = fileURLToPath(new URL("../dist/child/main.js", import.meta.url));
const MOST_WAITING = 20;
const IDLE = MINUTE;
const START = MINUTE;

/** Has the print process do one task within `milliseconds`. Throws `PrintError`. */
export type RunPrintTask = <Task extends keyof Tasks>(
  task: Task,
  input: Parameters<Tasks[Task]>[0],
  milliseconds: number,
) => Promise<Awaited<ReturnType<Tasks[Task]>>>;

/**
 * Opens partners' files in a process of its own. Whatever a file makes a decoder do, Weibel goes on
 * answering, and that process can be ended at any moment. It starts when it is needed.
 */
export class PrintProcess {
  readonly #memory: number;
  #child: ChildProcess | undefined;
  #line: Promise<unknown> = Promise.resolve();
  #waiting = 0;
  #idle: NodeJS.Timeout | undefined;

  constructor({ printing }: Config) {
    this.#memory = printing.memory;
  }

  /** Jobs take turns, so that only one holds its documents in memory. */
  async use<T>(job: (run: RunPrintTask) => Promise<T>): Promise<T> {
    if (this.#waiting >= MOST_WAITING) throw new PrintError("busy");
    this.#waiting += 1;
    clearTimeout(this.#idle);
    const result = this.#line.then(() => job(this.#run));
    this.#line = result.catch(() => {});
    return result.finally(() => {
      this.#waiting -= 1;
      if (this.#waiting === 0) this.#idle = setTimeout(() => this.stop(), IDLE).unref();
    });
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  readonly #run: RunPrintTask = async (task, input, milliseconds) => {
    const child = this.#child?.connected ? this.#child : await this.#start();
    // A failure to send shows as the end of the process.
    child.send({ task, input }, () => {});
    const answer = await this.#answerOf(child, milliseconds);
    if (answer.failed) throw new PrintError("damaged");
    return answer.output;
  };

  async #start(): Promise<ChildProcess> {
    const child = fork(PROGRAM, [String(this.#memory)], {
      serialization: "advanced",
      // It needs none of our secrets, and a library's warnings may quote a document.
      env: {},
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      execArgv: [`--max-old-space-size=${Math.ceil(this.#memory / 2 / 1024 ** 2)}`],
    });
    this.#child = child.on("error", () => {});
    child.unref();
    child.channel?.unref();
    await this.#answerOf(child, START).catch(() => {
      throw new OperatorError("The process that prints did not start. Check printing.memory.");
    });
    return child;
  }

  async #answerOf(child: ChildProcess, milliseconds: number) {
    const over = new AbortController();
    const fail = (reason: "time" | "size") => over.abort(new PrintError(reason));
    const timer = setTimeout(() => fail("time"), milliseconds);
    // It ends by itself only when it is out of memory.
    const onExit = () => fail("size");
    child.once("exit", onExit);
    try {
      const [answer] = await once(child, "message", { signal: over.signal });
      return answer;
    } catch (error) {
      this.stop();
      throw over.signal.reason ?? error;
    } finally {
      clearTimeout(timer);
      child.off("exit", onExit);
    }
  }
}
