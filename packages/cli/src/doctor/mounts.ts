import { readFile } from "node:fs/promises";
import { type Config, SECOND } from "@weibel/runtime";
import { about, type Diagnosis } from "./diagnosis.js";

// What no probe from one machine can show: how a share behaves when another machine writes to it.

/** The text of Linux's table of mounts. Other systems have none. */
export function readMounts(): Promise<string> {
  return readFile("/proc/self/mounts", "utf8").catch(() => "");
}

function mountOf(folder: string, table: string) {
  const mounts = table.split("\n").map((line) => {
    const [, escaped = "", type = "", options = ""] = line.split(" ");
    const point = escaped.replace(/\\(\d{3})/g, (_, code: string) =>
      String.fromCharCode(Number.parseInt(code, 8)),
    );
    return { point, type, options: options.split(",") };
  });
  return mounts
    .filter(({ point }) => point === "/" || (point && `${folder}/`.startsWith(`${point}/`)))
    .sort((a, b) => a.point.length - b.point.length)
    .at(-1);
}

/** Options under which even an opened file may be out of date, each with its remedy. */
const TRUSTING = { nocto: "cto", "cache=loose": "cache=strict" };
const WATCHED = ["sedex.inbox", "sending.folder"];

export function judgeMount(config: Config, key: string, folder: string, table: string) {
  const { warning } = about(key);
  const { type = "", options = [] } = mountOf(folder, table) ?? {};
  const isNfs = /^nfs4?$/.test(type);
  const problems: Diagnosis[] = [];
  if (!isNfs && type !== "cifs" && type !== "smb3") return problems;

  for (const [option, remedy] of Object.entries(TRUSTING)) {
    if (!options.includes(option)) continue;
    const message = `${folder} is mounted with ${option}, so a file may look finished when it is not.`;
    problems.push(warning(message, `Mount it with ${remedy}.`));
  }
  if (isNfs && options.some((option) => /^soft(err)?$/.test(option))) {
    problems.push(
      warning(`${folder} is a soft mount, which may lose writes.`, "Mount it with hard."),
    );
  }
  // The table leaves out a time that is at its default.
  const secondsOf = (name: string) =>
    options.find((option) => option.startsWith(`${name}=`))?.split("=")[1];
  const longest = (name: string) =>
    Number(secondsOf(name) ?? secondsOf("actimeo") ?? (isNfs ? 60 : 1));
  const cached = Math.max(longest("acregmax"), longest("acdirmax"));
  if (WATCHED.includes(key) && cached * SECOND >= config.ingest.settle && cached > 0) {
    problems.push(
      warning(
        `${folder} caches attributes and listings for up to ${cached} s, which ingest.settle does not outlast.`,
        `Mount it with actimeo=1, or set ingest.settle above ${cached}s.`,
      ),
    );
  }
  return problems;
}
