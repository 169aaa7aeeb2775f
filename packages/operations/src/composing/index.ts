export * from "../forwarding/by-hand.js";
export * from "./directory.js";
export * from "./drafts.js";
export * from "./office-list.js";
export * from "./send-draft.js";
export * from "./sendable-types.js";
export * from "./setting.js";
