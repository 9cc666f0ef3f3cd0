import type { Operation } from './operation';

export const SCAN_OPERATIONS: readonly Operation[] = [];
