import type { Action } from "./action.js";
import { agencyActions } from "./agency.js";
import { correctingActions } from "./correcting.js";
import { insurerActions } from "./insurer.js";
import { listActions } from "./lists.js";
import { takingOverActions } from "./taking-over.js";

export const ACTIONS: readonly Action[] = [
  ...agencyActions,
  ...insurerActions,
  ...listActions,
  ...correctingActions,
  ...takingOverActions,
];

export function findAction(name: string): Action | undefined {
  return ACTIONS.find((action) => action.name === name);
}

export function actionNamed(name: string): Action {
  const action = findAction(name);
  if (!action) throw new RangeError(`There is no action ${name}.`);
  return action;
}
