import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

// A process reads the number of its threads once, so this needs one of its own. Each opening of a
// pipe that nobody writes to keeps a thread, as a call to a volume that hangs does.
const HANG_AND_COUNT = `
  import fs from "node:fs";
  import { join } from "node:path";
  import { addVolumes, files } from "@weibel/codec";

  const folders = process.argv.slice(1);
  addVolumes(folders);
  let begun = 0;
  const { open } = fs;
  fs.open = (...args) => (begun++, open(...args));
  const hang = (folder) => {
    begun = 0;
    const calls = Array.from({ length: 100 }, () => files.statOpened(join(folder, "pipe"), 0));
    return { begun, calls };
  };
  const wake = (folder) => fs.openSync(join(folder, "pipe"), "r+");

  const first = hang(folders[0]);
  const second = hang(folders[1]);
  const answers = (await files.stat(folders[2])).isDirectory();
  wake(folders[0]);
  await Promise.all(first.calls);
  const third = hang(folders[2]);
  folders.forEach(wake);
  await Promise.all([...second.calls, ...third.calls]);
  console.log(JSON.stringify([first.begun, second.begun, answers, third.begun]));`;

test("a busy folder borrows the spare threads, leaves the others their own, and gives them back", () => {
  const root = mkdtempSync(join(tmpdir(), "weibel-volumes-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const folders = ["a", "b", "c"].map((name) => join(root, name));
  for (const folder of folders) {
    mkdirSync(folder);
    execFileSync("mkfifo", [join(folder, "pipe")]);
  }
  const said = execFileSync(
    process.execPath,
    ["--input-type=module", "--eval", HANG_AND_COUNT, ...folders],
    { env: { UV_THREADPOOL_SIZE: "104" }, cwd: import.meta.dirname },
  );
  expect(JSON.parse(String(said))).toEqual([8 + 40, 8, true, 8 + 40]);
});
