import { CAGE_OPERATIONS } from './cages';
import { FITTING_OPERATIONS } from './fitting';
import { INPUT_OPERATIONS } from './input';
import type { Operation } from './operation';

export type { Action, Choice, Operation, OperationParameter } from './operation';

/** Argument checking, palette actions and docs/operations.md all derive from this table. */
export const OPERATIONS: readonly Operation[] = [...INPUT_OPERATIONS, ...CAGE_OPERATIONS, ...FITTING_OPERATIONS];
