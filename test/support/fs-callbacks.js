// Leads the calls of `node:fs` that take a callback through those of `node:fs/promises`. So whoever
// wraps the second has wrapped both.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import files from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

const handles = new Map();

const byPath = ["lstat", "stat", "readdir", "mkdir", "rename", "rm", "rmdir", "unlink"];
const byDescriptor = {
  read: (file, ...args) => file.read(...args).then(({ bytesRead, buffer }) => [bytesRead, buffer]),
  write: (file, bytes, at, length) =>
    file.writeFile(bytes.subarray(at, at + length)).then(() => [length]),
  fstat: (file, options) => file.stat(options).then((stats) => [stats]),
  fchmod: (file, mode) => file.chmod(mode).then(() => []),
  fsync: (file) => file.sync().then(() => []),
  close: (file) => handles.delete(file.fd) && file.close().then(() => []),
};

/** `lead` gives the promise of the callback's values, or nothing to leave the call as it is. */
function redirect(name, lead) {
  const real = fs[name];
  fs[name] = Object.assign((...args) => {
    const done = args.at(-1);
    const led = typeof done === "function" && lead(...args.slice(0, -1));
    if (!led) return real(...args);
    led.then((values) => done(null, ...values), done);
  }, real);
}

/** For the paths that are `wanted`. */
export function leadCallbacksThroughPromises(wanted) {
  // Node removes a tree with these very calls, and keeps those that it finds at its first removal.
  fs.rmSync(join(tmpdir(), randomUUID()), { force: true });
  const onPath = (name, args) => (args.slice(0, 2).some(wanted) ? files[name](...args) : undefined);
  for (const name of byPath)
    redirect(name, (...args) => onPath(name, args)?.then((value) => [value]));
  redirect("open", (...args) =>
    onPath("open", args)?.then((file) => [handles.set(file.fd, file) && file.fd]),
  );
  for (const [name, lead] of Object.entries(byDescriptor))
    redirect(
      name,
      (descriptor, ...args) => handles.has(descriptor) && lead(handles.get(descriptor), ...args),
    );
}
