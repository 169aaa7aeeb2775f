export * from "./api-requests.js";
export {
  ATTENTION_KINDS,
  type AttentionFilter,
  type AttentionKind,
  type AttentionRow,
  countAttention,
  findAttention,
} from "./attention.js";
export * from "./audit.js";
export * from "./batch-figures.js";
export { batched } from "./batched.js";
export * from "./cases.js";
export * from "./connection.js";
export * from "./counts.js";
export * from "./deliveries.js";
export * from "./event-reports.js";
export type * from "./event-types.js";
export * from "./feed.js";
export * from "./forms.js";
export { given } from "./given.js";
export * from "./history.js";
export * from "./idempotency.js";
export * from "./ids.js";
export * from "./inbox-files.js";
export * from "./insert-messages.js";
export * from "./listed-people.js";
export * from "./messages.js";
export * from "./migrate.js";
export * from "./neighbours.js";
export { NewerSchemaError } from "./newer-schema.js";
export * from "./notices.js";
export {
  hasSurelyFailed,
  type MessageOutcome,
  OUTCOMES,
  type Outcome,
  outcomesOf,
} from "./outcomes.js";
export * from "./packages.js";
export * from "./pruning.js";
export * from "./receipts.js";
export * from "./rejections.js";
export { recordRequest } from "./requests.js";
export * from "./rp/index.js";
export { isInScope, type Scope } from "./scope.js";
export * from "./search.js";
export type { SearchTerms } from "./search-terms.js";
export * from "./server.js";
export { oneAtATime } from "./sharing.js";
export { recordIngestStep, type Step, stepsAhead, stepsOf, type Timing } from "./steps.js";
export * from "./tally.js";
export * from "./tokens.js";
export * from "./transmissions.js";
export * from "./verify/index.js";
export * from "./waiting-decrees.js";
export * from "./webhook-calls.js";
export * from "./work.js";
export * from "./work-list.js";
