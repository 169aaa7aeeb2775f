import { type ChildProcess, fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { type Config, MINUTE, OperatorError } from "@weibel/runtime";
import type { Delivered } from "./child/protocol.js";
import type { Tasks } from "./child/tasks.js";
import { PrintError } from "./print-error.js";

/** By way of `dist`, so that it is also found when this module runs from its source. */
const PROGRAM = fileURLToPath(new URL("../dist/child/main.js", import.meta.url));
const MOST_JOBS = 20;
const IDLE = MINUTE;
const START = MINUTE;

type InputOf<Task extends keyof Tasks> = Parameters<Tasks[Task]>[0];
type Outputs = { [Task in keyof Tasks]: Awaited<ReturnType<Tasks[Task]>> };

/** Takes a part, and gives the milliseconds for the next. If it throws, the task is ended. */
type OnPart = (delivered: Delivered) => number;

/**
 * Has the print process do one task within `milliseconds`. Throws `PrintError`. `prepare` is called
 * when the task's turn has come, and again if the task has to begin anew.
 */
export type RunPrintTask = <Task extends keyof Tasks>(
  task: Task,
  prepare: () => InputOf<Task> | Promise<InputOf<Task>>,
  milliseconds: number,
  onPart?: OnPart,
) => Promise<Outputs[Task]>;

/** The process ends by itself only when it is out of memory. */
class OutOfMemory extends PrintError {
  constructor() {
    super("size");
  }
}

/**
 * Opens partners' files in a process of its own. Whatever a file makes a decoder do, Weibel goes on
 * answering, and that process can be ended at any moment. It starts when it is needed.
 */
export class PrintProcess {
  readonly #memory: number;
  #child: ChildProcess | undefined;
  #line: Promise<unknown> = Promise.resolve();
  #jobs = 0;
  #idle: NodeJS.Timeout | undefined;

  constructor({ printing }: Config) {
    this.#memory = printing.memory;
  }

  /** The tasks of all jobs take turns, so that a letter is printed amid a long dossier. */
  async use<T>(job: (run: RunPrintTask) => Promise<T>): Promise<T> {
    if (this.#jobs >= MOST_JOBS) throw new PrintError("busy");
    this.#jobs += 1;
    clearTimeout(this.#idle);
    try {
      return await job(this.#run);
    } finally {
      this.#jobs -= 1;
      if (this.#jobs === 0) this.#idle = setTimeout(() => this.stop(), IDLE).unref();
    }
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  readonly #run: RunPrintTask = (task, prepare, milliseconds, onPart) => {
    const attempt = async () => {
      const child = this.#child?.connected ? this.#child : await this.#start();
      // A failure to send shows as the end of the process.
      child.send({ task, input: await prepare() }, () => {});
      return this.#answerOf<Outputs[typeof task]>(child, milliseconds, onPart);
    };
    const result = this.#line.then(() => {
      const isUsed = this.#child?.connected;
      // WebAssembly gives no memory back, so what earlier files have taken is not this one's fault.
      return attempt().catch((error: unknown) =>
        isUsed && error instanceof OutOfMemory ? attempt() : Promise.reject(error),
      );
    });
    this.#line = result.then(
      () => {},
      () => {},
    );
    return result;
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

  /** After any failure the process is ended, since a decoder may have been left in any state. */
  #answerOf<Output>(child: ChildProcess, milliseconds: number, onPart?: OnPart): Promise<Output> {
    return new Promise((resolve, reject) => {
      const leave = () => {
        clearTimeout(timer);
        child.off("message", onMessage).off("exit", onExit);
      };
      const fail = (error: unknown) => {
        leave();
        this.stop();
        reject(error);
      };
      const allow = (time: number) => setTimeout(() => fail(new PrintError("time")), time);
      const onExit = () => fail(new OutOfMemory());
      const onMessage = (answer: { output: Output; delivered?: Delivered; failed?: true }) => {
        if (answer.failed) return fail(new PrintError("damaged"));
        if (!answer.delivered) {
          leave();
          return resolve(answer.output);
        }
        try {
          clearTimeout(timer);
          timer = allow(onPart?.(answer.delivered) ?? milliseconds);
        } catch (error) {
          fail(error);
        }
      };
      let timer = allow(milliseconds);
      child.on("message", onMessage).once("exit", onExit);
      if (!child.connected) onExit();
    });
  }
}
