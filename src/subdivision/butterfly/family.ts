import type { Family } from '../families';
import { PRIMAL } from '../primal-family';

// PLACEHOLDER
export const BUTTERFLY_FAMILY: Family = PRIMAL;
