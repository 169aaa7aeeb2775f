import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmod, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import http from "node:http";
import https from "node:https";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { cleanEnv } from "../../support/processes.js";

/** A scratch folder, and all that was started in it. It outlives single tests, unlike `launch`. */
export async function openLab() {
  const folder = await mkdtemp(join(tmpdir(), "weibel-"));
  await chmod(folder, 0o755);
  const closers = [() => rm(folder, { recursive: true, force: true, maxRetries: 5 })];
  const at = (...path) => join(folder, ...path);

  return {
    at,
    onClose: (close) => closers.unshift(close),
    async close() {
      const errors = [];
      for (const close of closers.splice(0)) {
        await Promise.resolve(close()).catch((error) => errors.push(error));
      }
      if (errors.length > 0) throw errors[0];
    },
    async write(path, content) {
      await mkdir(dirname(at(path)), { recursive: true });
      await writeFile(at(path), typeof content === "string" ? content : JSON.stringify(content));
      return at(path);
    },
    /** Starts a server, and waits until `isUp` holds. */
    async serve(command, args, isUp) {
      const server = start(command, args);
      this.onClose(() => server.child.kill("SIGKILL") && server.ended);
      while (!(await isUp().catch(() => false))) {
        if (server.child.exitCode !== null) throw new Error(`${command} ended:\n${server.output}`);
        await pause();
      }
    },
  };
}

export const pause = (time = 250) => new Promise((resolve) => setTimeout(resolve, time));

export function start(command, args, { env = {}, input = "", cwd } = {}) {
  const child = spawn(command, args, { env: cleanEnv(env), cwd });
  const run = { child, stdout: "", output: "", ended: once(child, "close").then(([code]) => code) };
  child.stdin.on("error", () => {}).end(input);
  child.stdout.setEncoding("utf8").on("data", (part) => {
    run.stdout += part;
    run.output += part;
  });
  child.stderr.setEncoding("utf8").on("data", (part) => {
    run.output += part;
  });
  return run;
}

/** Runs a program that must succeed, and gives its standard output. */
export async function run(command, args, options?) {
  const program = start(command, args, options);
  if ((await program.ended) === 0) return program.stdout;
  throw new Error(`${command} ${args.join(" ")} failed:\n${program.output.slice(-5000)}`);
}

/** `fetch` cannot be told whom to trust. */
export async function request(url, { body, ...options } = {}) {
  const client = url.startsWith("https:") ? https : http;
  const sent = client.request(url, { signal: AbortSignal.timeout(30_000), ...options });
  const [response] = await once(sent.end(body), "response");
  return { status: response.statusCode, text: await text(response) };
}
