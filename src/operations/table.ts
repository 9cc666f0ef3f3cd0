import { CAGE_OPERATIONS } from './cages';
import { CURVE_STEP_OPERATIONS } from './curve-steps';
import { CURVE_OPERATIONS } from './curves';
import { EDIT_OPERATIONS } from './edits';
import { FITTING_OPERATIONS } from './fitting';
import { INPUT_OPERATIONS } from './input';
import { type Action, actionsOf, type Operation } from './operation';
import { PRIMITIVE_OPERATIONS } from './primitives';
import { SCAN_OPERATIONS } from './scans';
import { TRANSFORM_OPERATIONS } from './transforms';

export type { Action, Choice, Operation, OperationParameter } from './operation';

/** Argument checking, palette actions and docs/operations.md all derive from this table. */
export const OPERATIONS: readonly Operation[] = [
  ...INPUT_OPERATIONS,
  ...PRIMITIVE_OPERATIONS,
  ...TRANSFORM_OPERATIONS,
  ...EDIT_OPERATIONS,
  ...CAGE_OPERATIONS,
  ...FITTING_OPERATIONS,
  ...SCAN_OPERATIONS,
  ...CURVE_OPERATIONS,
  ...CURVE_STEP_OPERATIONS,
];

export const ACTIONS: readonly { readonly operation: Operation; readonly action: Action }[] = OPERATIONS.flatMap(
  (operation) => actionsOf(operation).map((action) => ({ operation, action })),
);

export function actionNamed(command: string): (typeof ACTIONS)[number] {
  return ACTIONS.find(({ action }) => action.command === command)!;
}
