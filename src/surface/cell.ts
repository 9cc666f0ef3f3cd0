import { type Cell, type Domain, DOMAIN_CORNERS } from './surface';

export const WHOLE_DOMAIN: Cell = { u: 0, v: 0, size: 1 };

/** Quarter k holds corner k. Quarter 3 of a triangle is its middle. */
export const QUARTERS: Record<Domain, readonly Cell[]> = {
  quad: DOMAIN_CORNERS.quad.map(([u, v]) => ({ u: u / 2, v: v / 2, size: 1 / 2 })),
  triangle: [
    ...DOMAIN_CORNERS.triangle.map(([u, v]) => ({ u: u / 2, v: v / 2, size: 1 / 2 })),
    { u: 1 / 2, v: 1 / 2, size: -1 / 2 },
  ],
};

/** The cell that is to `outer` what `inner` is to the whole domain. */
export function nestCell(outer: Cell, inner: Cell): Cell {
  return { u: outer.u + outer.size * inner.u, v: outer.v + outer.size * inner.v, size: outer.size * inner.size };
}

export function quarterAt(domain: Domain, u: number, v: number): number {
  if (domain === 'quad') return v < 0.5 ? Number(u >= 0.5) : 3 - Number(u >= 0.5);
  if (u + v <= 0.5) return 0;
  if (u >= 0.5) return 1;
  return v >= 0.5 ? 2 : 3;
}

export function centreOf(domain: Domain): number {
  return domain === 'quad' ? 1 / 2 : 1 / 3;
}

export function cornersOfCell(domain: Domain, { u, v, size }: Cell): [u: number, v: number][] {
  return DOMAIN_CORNERS[domain].map(([s, t]) => [u + size * s, v + size * t]);
}

/** The points of a grid with `steps` steps a side that lie in the domain. */
export function sampleGrid(domain: Domain, steps: number): [u: number, v: number][] {
  const samples: [number, number][] = [];
  for (let j = 0; j <= steps; j++) {
    for (let i = 0; i <= (domain === 'quad' ? steps : steps - j); i++) samples.push([i / steps, j / steps]);
  }
  return samples;
}
