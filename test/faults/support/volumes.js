// The part of the preload that makes the installation's folder behave like a network share.
import { mountShare } from "../../support/share.js";

/** Gives the function that applies a state of the volumes. `report` names a fault that was felt. */
export function volumesIn(root, report) {
  const share = mountShare(root);
  let watching;
  return ({ failing, hung, staleFor = 0, ignoreCase = false }) => {
    Object.assign(share, { staleFor, ignoreCase });
    share.fail = (_call, path) => {
      if (!failing || !`${path}/`.startsWith(`${root}/${failing.folder}/`)) return undefined;
      report("failing");
      return failing.code;
    };
    clearInterval(watching);
    if (hung !== process.pid) return void share.resume();
    share.hang();
    watching = setInterval(() => share.hanging > 0 && report("hung"), 200);
  };
}
