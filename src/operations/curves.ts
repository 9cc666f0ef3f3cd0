import type { Operation } from './operation';

export const CURVE_OPERATIONS: readonly Operation[] = [];
