import { type SchemeOption, type SchemeTraits, USUAL_TRAITS } from './traits';

function weight(name: string, doc: string, standard: string): SchemeOption {
  return { name, doc, default: 'standard', range: [0, 1], words: { standard: `${standard} at valence n.` } };
}

export const CATMULL_CLARK_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Smooth surfaces from any polygons, at their best on quads.',
  options: [
    weight('beta', 'In the step of an extraordinary vertex, the weight of its neighbours along edges.', '3/(2n)'),
    weight('gamma', 'With `beta`: the weight of the opposite corners of its quads.', '1/(4n)'),
    weight('face_weight', 'In place of `beta` and `gamma`: the weight of the new face points.', '1/n'),
    weight('edge_weight', 'With `face_weight`: the weight of the neighbours along edges.', '1/n'),
  ],
};

export const BLENDED_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Like `catmull_clark`, with a control that evens out the faces round extraordinary vertices.',
  options: [
    {
      name: 'delta',
      doc: 'The share that a new face point keeps of itself: 1 is `catmull_clark`, and 0 the strongest blend.',
      default: 'auto',
      range: [0, 1],
      words: { auto: 'For each valence, the value at which curvature grows the most slowly.' },
    },
  ],
};

export const SABIN_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Like `catmull_clark`, with bounded curvature at extraordinary vertices.',
};
