// For `node --import`: the folder HANGING is a share, which hangs from SIGUSR2 until the next one.
import { mountShare } from "../support/share.js";

const share = mountShare(process.env.HANGING);
let isHanging = false;
process.on("SIGUSR2", () => {
  isHanging = !isHanging;
  if (isHanging) share.hang();
  else void share.resume();
  process.stderr.write(`hanging: ${isHanging}\n`);
});
