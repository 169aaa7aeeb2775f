import {
  dismissBrokenCopies,
  findPackage,
  resolveRejections,
  supersedeRejections,
} from "@weibel/ledger";
import { fault, findingOf } from "@weibel/rules";
import { type Gateway, isSmall, type JobHandler, type WorkerDefinition } from "@weibel/runtime";
import { words } from "@weibel/words";
import pLimit from "p-limit";
import { indexLists } from "./index-lists.js";
import { STILL_REJECTED } from "./recheck-rejections.js";
import { quarantine, validatePackage } from "./validate-package.js";

const crashes = fault("package.crashes-worker", "", words.arrivals.crashes);

export const validate = {
  name: "validate",
  create: (gateway) => ({ jobs: [validating(withFewTransactions(gateway))] }),
} satisfies WorkerDefinition;

function validating(gateway: Gateway) {
  const { db } = gateway.ledger;
  return {
    queue: "validate",
    isSmall: async (packageId) => isSmall(await findPackage(db, packageId)),
    async handle(packageId) {
      const record = await findPackage(db, packageId);
      if (!record) return;
      await validatePackage(gateway, record);
      const at = gateway.clock.now();
      await Promise.all([
        supersedeRejections(db, { packageId, at }),
        dismissBrokenCopies(db, gateway.ledger.transaction, packageId, at),
      ]);
      await indexLists(gateway, record);
    },
    async giveUp(packageId) {
      await quarantine(gateway, packageId, [findingOf(crashes)]);
      await resolveRejections(db, packageId, { ...STILL_REJECTED, at: gateway.clock.now() });
    },
  } satisfies JobHandler;
}

/** Each small bundle of a job batch has a transaction of its own, and together they would take every connection. */
function withFewTransactions(gateway: Gateway): Gateway {
  const { ledger, config } = gateway;
  const inTurn = pLimit(config.jobs.concurrency);
  const transaction: Gateway["ledger"]["transaction"] = (work) =>
    inTurn(() => ledger.transaction(work));
  return { ...gateway, ledger: { ...ledger, transaction } };
}
