import type { Cage, SchemeName } from './cage';

/** What a scheme asks of a cage and which tags it honours. Its weights are in `src/subdivision/`. */
export interface SchemeTraits {
  /** The sides of a face that is one patch. With 3, the scheme takes no other faces. */
  readonly sides: 3 | 4;
  /** True when a step cuts corners off, so that the old vertices turn into faces. */
  readonly dual: boolean;
  /** False when any sharpness above 0 counts as infinite. */
  readonly semiSharp: boolean;
  /** True when `cone` and `cusp` have an effect. */
  readonly tips: boolean;
}

const OPEN_SUBDIV = { sides: 4, dual: false, semiSharp: true, tips: false } as const;

const SCHEME_TRAITS: Record<SchemeName, SchemeTraits> = {
  catmull_clark: OPEN_SUBDIV,
  loop: { ...OPEN_SUBDIV, sides: 3 },
  bilinear: OPEN_SUBDIV,
  piecewise_loop: { ...OPEN_SUBDIV, sides: 3, tips: true },
  doo_sabin: { ...OPEN_SUBDIV, dual: true, semiSharp: false },
};

export function traitsOf({ scheme }: Pick<Cage, 'scheme'>): SchemeTraits {
  return SCHEME_TRAITS[scheme];
}

export function needsTriangles(cage: Pick<Cage, 'scheme'>): boolean {
  return traitsOf(cage).sides === 3;
}

/** The number of edges at an inner vertex that is not extraordinary. */
export function regularValenceOf(cage: Pick<Cage, 'scheme'>): number {
  return needsTriangles(cage) ? 6 : 4;
}
