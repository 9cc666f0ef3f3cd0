import { type SchemeTraits, USUAL_TRAITS } from './traits';

export const LOOP_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Smooth surfaces from triangles only.',
  sides: 3,
  options: [
    {
      name: 'alpha',
      doc: 'The weight that an extraordinary vertex keeps in a step. The higher, the more pointed the surface is there.',
      default: 'standard',
      // A smooth vertex converges from -5/8 to 11/8, but a dart does not.
      range: [-0.5, 1.25],
      words: {
        standard: "Loop's final rule, which depends on the valence.",
        first_attempt: '5/8 at every valence. There is no tangent plane at valence 3.',
      },
    },
  ],
};

export const PIECEWISE_LOOP_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Like `loop`, with a tangent plane on each side of every crease and corner, and with cones and cusps.',
  sides: 3,
  tips: true,
};
