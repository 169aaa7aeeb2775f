// Starts the bundled command from V8's code cache, which Node 20 keeps for no module. The first run
// of each subcommand leaves the code that it has compiled for the next.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const subcommand = process.argv.slice(2).find((word) => /^[a-z]+$/.test(word));
const cache = beside(`${subcommand ?? "none"}.cache`);
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const filename = beside("command.js");
const script = new Script(readFileSync(filename).toString("latin1"), { filename, cachedData });

function keepCache() {
  // V8 refuses a cache that was made with other flags, and the command has set this one.
  setFlagsFromString("--heap-growing-percent=0");
  try {
    writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
    renameSync(`${cache}.${process.pid}`, cache);
  } catch {
    // Some tests run the command as a user who may not write here.
  }
}

const hasFlags = process.env.NODE_OPTIONS || process.execArgv.length > 0;
if (!cachedData && !hasFlags) process.on("exit", keepCache);

const { main } = script.runInThisContext()(createRequire(import.meta.url), (name) => import(name));
await main(process.argv);
