import { createHash, randomBytes } from "node:crypto";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { inventedInsuredPerson, offices } from "../../packages/cli/dist/demo/cast.js";
import { timeOneMessage } from "./arrivals.js";
import { connect } from "./inputs.js";
import { percentile } from "./rounds.js";
import { finish, insist, seconds, site, until } from "./site.js";

const FILE_BYTES = 430_000;
// Without its end marker, a PDF counts as cut off and is not sent.
const [PDF_START, PDF_END] = [Buffer.from("%PDF-1.4\n"), Buffer.from("\n%%EOF\n")];
const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** 2 GB in 5,000 files that do not compress, from one fund's disk to another's. */
export async function dossier(bench) {
  const count = bench.scaled(5000);
  const [sender, recipient] = [await site(bench, "otherFund"), await site(bench, "fund")];
  bench.progress(`writing ${count} files`);
  const hashes = new Map();
  for (let number = 0; number < count; number++) {
    const bytes = Buffer.concat([PDF_START, randomBytes(FILE_BYTES), PDF_END]);
    hashes.set(`scan-${number}.pdf`, sha256(bytes));
    await writeFile(join(sender.folder, `scan-${number}.pdf`), bytes);
  }
  const attachment = [...hashes.keys()].map((pathFileName, index) => ({
    documentType: index === 0 ? "01.01.01.02" : "01.04",
    file: [{ pathFileName }],
  }));
  const header = {
    messageType: "2021",
    subMessageType: "000102",
    recipientId: offices.fund,
    attachment,
  };
  const content = { insuredPerson: inventedInsuredPerson(1), pensionRecipient: true };
  await writeFile(join(sender.folder, "dossier.json"), JSON.stringify({ header, content }));

  const processes = await Promise.all([sender.serve("up"), recipient.serve("up")]);
  await connect(bench, sender, recipient);
  let packing;
  const sending = await seconds(async () => {
    packing = await sender.cli("send", join(sender.folder, "dossier.json"));
  });
  bench.progress("packed");
  const { messageId } = packing.json;
  const isDelivered = async () =>
    (await recipient.count(`package where envelope_id = '${messageId}' and state = 'delivered'`)) >
    0;
  const small = [];
  const receiving = await seconds(() =>
    until(async () => {
      small.push(await timeOneMessage(recipient));
      return isDelivered();
    }),
  );
  const size = `${((count * FILE_BYTES) / 1024 ** 3).toFixed(1)} GB in ${count} files`;
  bench.report(
    size,
    `packed in ${sending.toFixed(0)} s, sent and delivered in ${receiving.toFixed(0)} s`,
  );
  const slowest = percentile(small, 1);
  bench.report(
    `${small.length} small messages meanwhile`,
    `median ${percentile(small, 0.5).toFixed(1)} s, slowest ${slowest.toFixed(1)} s`,
    slowest < 10,
  );
  const megabytes = await finish(bench, ...processes);
  bench.report(
    "Peak memory",
    `weibel send ${packing.megabytes} MB, weibel up ${megabytes} MB`,
    Math.max(megabytes, packing.megabytes) < 400,
  );

  const { folder } = recipient.config.delivery;
  let equal = 0;
  for (const path of await readdir(folder, { recursive: true })) {
    const hash = hashes.get(basename(path));
    if (hash && hash === sha256(await readFile(join(folder, path)))) equal += 1;
  }
  insist("Files that arrived unchanged", equal, count);
}
