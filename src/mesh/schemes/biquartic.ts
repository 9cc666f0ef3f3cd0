import { type SchemeTraits, USUAL_TRAITS } from './traits';

export const BIQUARTIC_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Biquartic surfaces from any polygons, C3 away from irregular faces.',
};
