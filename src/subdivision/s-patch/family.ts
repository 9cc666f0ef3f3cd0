import type { Family } from '../families';
import { PRIMAL } from '../primal-family';

// PLACEHOLDER
export const S_PATCH_FAMILY: Family = PRIMAL;
