import { findPackage, resolveRejections } from "@weibel/ledger";
import { fault, findingOf } from "@weibel/rules";
import { isSmall, type WorkerDefinition } from "@weibel/runtime";
import { indexLists } from "./index-lists.js";
import { STILL_REJECTED } from "./recheck-rejections.js";
import { quarantine, validatePackage } from "./validate-package.js";

const crashes = fault(
  "package.crashes-worker",
  "",
  "The worker died each time it read this package. Give it more memory, then reprocess.",
);

export const validate = {
  name: "validate",
  create: (gateway) => ({
    jobs: [
      {
        queue: "validate",
        isSmall: async (packageId) => isSmall(await findPackage(gateway.ledger.db, packageId)),
        async handle(packageId) {
          await validatePackage(gateway, packageId);
          await indexLists(gateway, packageId);
        },
        async giveUp(packageId) {
          await quarantine(gateway, packageId, [findingOf(crashes)]);
          const at = gateway.clock.now();
          await resolveRejections(gateway.ledger.db, packageId, { ...STILL_REJECTED, at });
        },
      },
    ],
  }),
} satisfies WorkerDefinition;
