import { join } from "node:path";

/**
 * The folder with the publishers' `schemas/` and other projects' `samples/`, which we may not
 * ship. Conformance tests skip without WEIBEL_REFERENCE, and fail if it names a wrong folder.
 */
export const reference = process.env.WEIBEL_REFERENCE;
export const schemasFolder = join(reference ?? "", "schemas");
export const samplesFolder = join(reference ?? "", "samples");
/** The XSDs that offices use in production. */
export const bundleFolder = join(reference ?? "", "sm-client");
