// What users import as `weibel/rules`: all of the package, and the names and shapes that it was
// released with and no longer uses itself.

export * from "./index.js";
export {
  /** @deprecated Use `ComposeForm`. */
  type ComposeForm as Mask,
  /** @deprecated Use `composeFormOf`. */
  composeFormOf as maskOf,
  /** @deprecated Use `FormReading`. */
  FormReading as MaskReading,
} from "./index.js";
