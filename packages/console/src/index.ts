export { addConsole, showProblem } from "./add-console.js";
