import { section } from "./values.js";

export const directory = section({});
