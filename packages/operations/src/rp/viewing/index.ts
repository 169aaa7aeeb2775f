export * from "./acts.js";
export * from "./clearing.js";
export type { Reconciliation } from "./differences.js";
export * from "./list-tables.js";
export * from "./list-words.js";
export * from "./lists.js";
export * from "./orders.js";
export * from "./person.js";
export * from "./tasks.js";
