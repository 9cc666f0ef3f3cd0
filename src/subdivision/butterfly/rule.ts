import { optionsOf, type SchemeChoice } from '../../mesh/scheme-options';

/**
 * The weights of the new point on the edge from e to f (Qu 1990, section 6.2.3). The ends share what is left of 1.
 *
 *           wing --- apex --- wing
 *              \     /  \     /
 *   extension -- e ------- f -- extension
 *              /     \  /     \
 *           wing --- apex --- wing
 */
export interface EdgeWeights {
  readonly wing: number;
  readonly apex: number;
  readonly extension: number;
}

export interface ButterflyRule extends EdgeWeights {
  /** The weights of the rule for a vertex with three edges (Qu 1990, equation 6.92), if the scheme has it. */
  readonly valenceThree?: EdgeWeights;
  /** True when an extraordinary vertex alone decides the points on its edges (Zorin, Schröder and Sweldens 1996). */
  readonly modified: boolean;
}

/** The stencils that reproduce cubics. `t` is the weight of each end. */
function cubicWeights(t: number): EdgeWeights {
  return { wing: t - 9 / 16, apex: 9 / 8 - 2 * t, extension: 1 / 2 - t };
}

export function ruleOf(choice: SchemeChoice): ButterflyRule {
  if (choice.scheme === 'modified_butterfly') return { ...cubicWeights(1 / 2), modified: true };
  const options = optionsOf(choice);
  const tension = Number(options.tension);
  if (choice.scheme === 'butterfly') return { wing: tension, apex: -2 * tension, extension: 0, modified: false };

  const numberOr = (value: number | string, derived: number): number => (typeof value === 'number' ? value : derived);
  const cubic = cubicWeights(tension);
  const wing = numberOr(options.wings, cubic.wing);
  return {
    wing,
    apex: numberOr(options.apexes, -2 * wing),
    extension: numberOr(options.extensions, cubic.extension),
    valenceThree: cubicWeights(Number(options.valence_3)),
    modified: false,
  };
}

/** Creases follow the 4-point scheme that the stencil becomes when the points repeat along one line of the lattice. */
export function creaseTension({ wing, extension }: EdgeWeights): number {
  return -(wing + extension);
}
