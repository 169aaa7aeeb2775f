export { addConsole } from "./add-console.js";
