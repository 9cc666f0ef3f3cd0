import { type SchemeTraits, USUAL_TRAITS } from './traits';

export const LOFTED_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Like `catmull_clark`, and holds a network of cubic splines, any number of them at a point.',
  curves: true,
};
