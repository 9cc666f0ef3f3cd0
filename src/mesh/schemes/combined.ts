import { SABIN_TRAITS } from './catmull-clark';
import type { SchemeTraits } from './traits';

export const COMBINED_TRAITS: SchemeTraits = {
  ...SABIN_TRAITS,
  description: 'Like `sabin`, and passes exactly through curves of any kind, two at most at a point.',
  curves: true,
};
