import { type SchemeTraits, USUAL_TRAITS } from './traits';

const INTERPOLATING = { ...USUAL_TRAITS, sides: 3, interpolating: true, semiSharp: false } as const;

export const BUTTERFLY_TRAITS: SchemeTraits = {
  ...INTERPOLATING,
  description: 'Surfaces through the vertices of triangles.',
  options: [{ name: 'tension', doc: 'The weight of the wings.', default: -1 / 16, range: [-0.25, 0.25] }],
};

export const MODIFIED_BUTTERFLY_TRAITS: SchemeTraits = {
  ...INTERPOLATING,
  description: 'Like `butterfly`, with a tangent plane at every valence.',
};

export const TEN_POINT_TRAITS: SchemeTraits = {
  ...INTERPOLATING,
  description: 'Like `butterfly`, with a wider stencil that keeps cubic precision.',
};

export const FOUR_POINT_TRAITS: SchemeTraits = {
  ...INTERPOLATING,
  sides: 4,
  description: 'Surfaces through the vertices of a regular grid of quads.',
};
