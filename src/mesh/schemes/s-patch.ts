import { type SchemeTraits, USUAL_TRAITS } from './traits';

export const S_PATCH_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'A finite number of many-sided patches that meet with a common tangent plane.',
};
