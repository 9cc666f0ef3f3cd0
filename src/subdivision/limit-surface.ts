import type { Cage } from '../mesh/cage';
import { assertUsable } from '../mesh/validate';
import { familyOf, type LimitSurface } from './families';

export type { LimitSurface };

const surfaces = new WeakMap<Cage, LimitSurface>();

export function limitSurfaceOf(cage: Cage): LimitSurface {
  let surface = surfaces.get(cage);
  if (!surface) {
    assertUsable(cage);
    surfaces.set(cage, (surface = familyOf(cage).surface(cage)));
  }
  return surface;
}
