import type { SchemeName, SchemeOptions } from '../../mesh/cage';
import { optionsOf, type SchemeChoice, schemeText } from '../../mesh/scheme-options';
import { traitsOf } from '../../mesh/scheme-traits';
import { vertexRuleAt } from '../../mesh/schemes/catmull-clark';
import { numberIn } from '../../mesh/schemes/traits';
import { biquarticWith } from '../biquartic/rule';
import { blendedWith } from './blended';
import { CATMULL_CLARK, catmullClarkWith } from './catmull-clark';
import { DOO_SABIN } from './doo-sabin';
import { LOOP, loopWithFixed } from './loop';
import { PIECEWISE_LOOP } from './piecewise-loop';
import { SABIN } from './sabin';
import type { Scheme } from './scheme';

/** With the default options. */
const SCHEMES: Partial<Record<string, Scheme>> = {
  catmull_clark: CATMULL_CLARK,
  loop: LOOP,
  // The same split with everything sharp: midpoints and centroids.
  bilinear: { ...CATMULL_CLARK, linear: true },
  piecewise_loop: PIECEWISE_LOOP,
  sabin: SABIN,
  blended: blendedWith(undefined, undefined),
};

const WITH_OPTIONS: Partial<Record<SchemeName, (options: SchemeOptions) => Scheme>> = {
  catmull_clark: (options) => catmullClarkWith((valence) => vertexRuleAt(valence, options)),
  loop: ({ alpha }) => loopWithFixed(numberIn(alpha) ?? 5 / 8),
  biquartic: biquarticWith,
  blended: ({ delta, delay }) => blendedWith(numberIn(delta), numberIn(delay)),
};

/** Masks are cached by their scheme's identity, so equal options get the same one. A slider makes ever more. */
const made = new Map<string, Scheme>();
const MOST_MADE = 64;

/** The weights of a cage's levels. A family that has its own gets those of the scheme that splits faces as it does. */
export function schemeOf(choice: SchemeChoice): Scheme {
  const text = schemeText(choice);
  const known = SCHEMES[text] ?? made.get(text);
  if (known) return known;
  const scheme = WITH_OPTIONS[choice.scheme]?.(optionsOf(choice));
  const { sides, dual } = traitsOf(choice);
  if (!scheme) return dual ? DOO_SABIN : sides === 3 ? LOOP : CATMULL_CLARK;
  if (made.size >= MOST_MADE) made.clear();
  made.set(text, scheme);
  return scheme;
}
