import { createRequire } from "node:module";

/** From the root's package.json, which lies as far above the installed package as above the source. */
export const VERSION: string = createRequire(import.meta.url)("../../../package.json").version;
