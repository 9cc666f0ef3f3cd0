import type { Family } from '../families';
import { PRIMAL } from '../primal-family';

// PLACEHOLDER
export const BIQUARTIC_FAMILY: Family = PRIMAL;
