import { premiumReductionInvariants } from "./premium-reduction.js";
import { receivingInvariants } from "./receiving.js";
import { recoveryInvariants } from "./recovery.js";
import { sendingInvariants } from "./sending.js";

export { findOffenders, type Offenders } from "./invariant.js";
export * from "./kept-files.js";

export const INVARIANTS = [
  ...recoveryInvariants,
  ...receivingInvariants,
  ...sendingInvariants,
  ...premiumReductionInvariants,
];
