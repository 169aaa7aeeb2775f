import { z } from "zod";

/** Only a path of ours, or a redirect would lead wherever a stranger's link says. */
export const ownPath = z.string().regex(/^\/(?![/\\])[!-~]*$/);
