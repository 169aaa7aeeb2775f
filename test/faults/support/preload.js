// Loaded into a worker with `node --import`. It names every call to the file system and the
// ledger, and springs the traps that the test has set, so that the product needs no hooks.
import { writeSync } from "node:fs";
import files from "node:fs/promises";
import { syncBuiltinESMExports } from "node:module";
import pg from "pg";
import { volumesIn } from "./volumes.js";

const REPORTS = 3;
let state = JSON.parse(process.env.FAULT_STATE);
const sprung = new Set();

const setVolumes = volumesIn(process.env.FAULT_ROOT ?? "/nowhere", (fault) =>
  writeSync(REPORTS, `${fault}\n`),
);

process.on("message", (next) => {
  state = next;
  setVolumes(next.volumes);
});
// No worker outlives its test.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));

function pass(side, call, fail) {
  const trap = state.traps.find(
    (trap) => trap.side === side && !sprung.has(trap.id) && new RegExp(trap.call).test(call),
  );
  if (!trap) return;
  sprung.add(trap.id);
  // Not through the channel: a signal would overtake it.
  writeSync(REPORTS, `${trap.id}\n`);
  if (trap.effect === "error") throw fail(side);
  process.kill(process.pid, trap.effect);
}

async function step(call, fail, act) {
  pass("before", call, fail);
  const result = await act();
  pass("after", call, fail);
  return result;
}

/** A network volume can report a failure for a call that took effect. */
function diskError(side, syscall = "a step") {
  const code = side === "before" ? "ENOSPC" : "EIO";
  return Object.assign(new Error(code), { code, syscall });
}

const { open, rename, rm, rmdir, unlink } = files;
files.rename = (from, to) => step(`rename ${to}`, diskError, () => rename(from, to));
files.unlink = (path) => step(`remove ${path}`, diskError, () => unlink(path));
files.rmdir = (path) => step(`remove ${path}`, diskError, () => rmdir(path));
files.rm = (path, options) => step(`remove ${path}`, diskError, () => rm(path, options));
files.open = async (path, flags, mode) => {
  const file = await open(path, flags, mode);
  if (flags !== "w") return file;
  const [sync, writeFile] = [file.sync.bind(file), file.writeFile.bind(file)];
  file.sync = () => step(`sync ${path}`, diskError, sync);
  file.writeFile = (...args) =>
    state.diskFull ? Promise.reject(diskError("before", "write")) : writeFile(...args);
  return file;
};
syncBuiltinESMExports();

const writesIn = (text) =>
  [...text.matchAll(/\b(insert|update|delete)(?: into| from)? "?(\w+)/g)].map(
    ([, verb, table]) => `${verb} ${table}`,
  );

/** For each connection that is in a transaction, what that has written so far. */
const transactions = new WeakMap();
const { query } = pg.Client.prototype;

pg.Client.prototype.query = function (statement, ...rest) {
  const act = () => query.call(this, statement, ...rest);
  const text = statement.name ? statement.text : statement;
  if (typeof text !== "string" || typeof rest.at(-1) === "function") return act();
  const cut = () => {
    this.connection.stream.destroy();
    return new Error("Connection terminated unexpectedly");
  };
  const written = transactions.get(this);
  if (/^(begin|start transaction)/.test(text)) transactions.set(this, new Set());
  else if (text === "rollback" || text === "commit") {
    transactions.delete(this);
    if (text === "commit") return step(`commit ${[...written].sort().join(", ")}`, cut, act);
  } else if (!written) return step(`alone ${writesIn(text).join(", ")}`, cut, act);
  return act().then((result) => {
    if (result.rowCount > 0 || result.command === "SELECT")
      for (const write of writesIn(text)) written?.add(write);
    return result;
  });
};
