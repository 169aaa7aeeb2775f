// Makes a local folder behave like a network share, by wrapping node:fs from outside. It needs no
// test runner, so a `node --import` preload can use it too.
//
//   const share = mountShare(folder, { ignoreCase: true });
//   share.fail = (call, path) => (call === "open" ? "EIO" : undefined);
//   share.hang(); share.resume(); share.unmount();
//
// These settings can be changed at any time:
//   fail(call, path)  The code with which a call fails, if any. Calls are named as in
//                     node:fs/promises. On an open file they are "read", "fstat" and "fchmod".
//   staleFor          Milliseconds, by `now()`, for which stat and lstat repeat their answer. As on
//                     NFS, opening the file asks the server, and an open file tells the truth.
//   staleListings     With `staleFor`, readdir repeats its answer too, until this process changes
//                     the folder.
//   ignoreCase        Names that differ in case or Unicode form are one name.
//
// A rename into or out of a share fails with EXDEV, as between two mounts.
// After hang(), every call occupies a thread of Node's pool, as on a hard mount whose server is
// away. The process cannot exit by itself before resume(). Of the synchronous calls only existsSync
// and statSync are wrapped, and they never hang. `unwrapped` has the real calls, for a writer on
// another machine.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import files from "node:fs/promises";
import { syncBuiltinESMExports } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, resolve, sep } from "node:path";
import { Readable } from "node:stream";
import { leadCallbacksThroughPromises } from "./fs-callbacks.js";

export const unwrapped = { ...files };

const shares = new Set();
const fold = (name) => name.normalize("NFC").toUpperCase();
const shareOf = (path) =>
  typeof path === "string"
    ? [...shares].find(({ folder }) => (resolve(path) + sep).startsWith(folder + sep))
    : undefined;

class Share {
  fail = () => undefined;
  staleFor = 0;
  staleListings = false;
  ignoreCase = false;
  now = Date.now;
  /** How many calls are hanging. */
  hanging = 0;
  #answers = new Map();
  #pipe;

  constructor(folder) {
    this.folder = resolve(folder);
  }

  hang() {
    if (this.#pipe) return;
    const path = join(fs.mkdtempSync(join(tmpdir(), "weibel-share-")), "pipe");
    execFileSync("mkfifo", [path]);
    this.#pipe = { path, waiting: [] };
  }

  async resume() {
    const pipe = this.#pipe;
    if (!pipe) return;
    this.#pipe = undefined;
    const writer = fs.openSync(pipe.path, "r+");
    await Promise.all(pipe.waiting);
    fs.closeSync(writer);
    fs.rmSync(dirname(pipe.path), { recursive: true });
  }

  unmount() {
    shares.delete(this);
    return this.resume();
  }

  check(call, path) {
    const code = this.fail(call, path);
    if (code) throw Object.assign(new Error(`${code}: ${call}`), { code, syscall: call, path });
  }

  async enter(call, path) {
    if (this.#pipe) {
      // Opening a pipe that nobody writes to blocks in the kernel.
      const blocked = unwrapped.open(this.#pipe.path).then((file) => file.close());
      this.#pipe.waiting.push(blocked);
      this.hanging += 1;
      await blocked;
      this.hanging -= 1;
    }
    this.check(call, path);
  }

  /** The path as it is spelt on the disk. */
  spell(path) {
    if (!this.ignoreCase) return path;
    let found = this.folder;
    for (const name of resolve(path).slice(found.length).split(sep).filter(Boolean)) {
      found = join(found, namesIn(found).find((other) => fold(other) === fold(name)) ?? name);
    }
    return found;
  }

  async remembered(path, question, ask) {
    const known = this.#answers.get(path)?.get(question);
    if (known && this.now() - known.at < this.staleFor) return known.answer;
    const answer = await ask();
    if (this.staleFor > 0) {
      const answers = this.#answers.get(path) ?? new Map();
      this.#answers.set(path, answers.set(question, { answer, at: this.now() }));
    }
    return answer;
  }

  forget(path, { changed }) {
    this.#answers.delete(path);
    if (!changed) return;
    this.#answers.delete(dirname(path));
    for (const known of this.#answers.keys())
      if (known.startsWith(path + sep)) this.#answers.delete(known);
  }
}

function namesIn(folder) {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

const READS = ["access", "lstat", "opendir", "readdir", "readFile", "realpath", "stat", "statfs"];
const WRITES = ["appendFile", "chmod", "mkdir", "rename", "rm", "rmdir", "unlink", "writeFile"];

function wrapCall(call) {
  const real = files[call];
  files[call] = async (...args) => {
    const places = [];
    for (const index of call === "rename" ? [0, 1] : [0]) {
      const share = shareOf(args[index]);
      if (!share) continue;
      await share.enter(call, args[index]);
      args[index] = share.spell(args[index]);
      places.push([share, args[index]]);
    }
    const [share, path] = places[0] ?? [];
    if (!share) return real(...args);
    if (call === "rename" && places[1]?.[0] !== share)
      throw Object.assign(new Error("EXDEV: rename"), { code: "EXDEV", syscall: call, path });
    if (call === "stat" || call === "lstat" || (call === "readdir" && share.staleListings)) {
      const answer = await share.remembered(path, JSON.stringify([call, args[1]]), () =>
        real(...args),
      );
      return Array.isArray(answer) ? [...answer] : answer;
    }
    const result = await real(...args);
    const changed = WRITES.includes(call) || (call === "open" && /^[wa]/.test(args[1]));
    if (changed || call === "open") for (const [on, at] of places) on.forget(at, { changed });
    return call === "open" ? wrapFile(share, path, result) : result;
  };
}

function wrapFile(share, path, file) {
  const calls = { read: "read", readFile: "read", stat: "fstat", chmod: "fchmod" };
  for (const [method, call] of Object.entries(calls)) {
    const real = file[method].bind(file);
    file[method] = (...args) => share.enter(call, path).then(() => real(...args));
  }
  return file;
}

async function* chunksOf(path, { start = 0, end = Infinity, highWaterMark = 65_536 } = {}) {
  const file = await files.open(path);
  try {
    for (let at = start; at <= end; ) {
      const length = Math.min(highWaterMark, end + 1 - at);
      const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, at);
      if (bytesRead === 0) return;
      at += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

let isWrapped = false;

function wrapAll() {
  isWrapped = true;
  leadCallbacksThroughPromises(shareOf);
  for (const call of ["open", ...READS, ...WRITES]) wrapCall(call);
  const { createReadStream, existsSync, statSync } = fs;
  fs.createReadStream = (path, options) =>
    shareOf(path)
      ? Readable.from(chunksOf(path, options), { objectMode: false })
      : createReadStream(path, options);
  fs.existsSync = (path) => {
    const share = shareOf(path);
    return share ? !share.fail("access", path) && existsSync(share.spell(path)) : existsSync(path);
  };
  fs.statSync = (path, options) => {
    const share = shareOf(path);
    share?.check("stat", path);
    return statSync(share?.spell(path) ?? path, options);
  };
  syncBuiltinESMExports();
}

export function mountShare(folder, settings = {}) {
  if (!isWrapped) wrapAll();
  const share = Object.assign(new Share(folder), settings);
  shares.add(share);
  return share;
}
