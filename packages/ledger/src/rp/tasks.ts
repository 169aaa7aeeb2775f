export * from "./console-work.js";
export * from "./people.js";
export * from "./since.js";
