import { InputError } from '../numerics/input-error';
import { distance, dot, subtract, type Vector } from '../numerics/vector';
import { centreOf } from './cell';
import { ClosestOnTriangles } from './closest-triangles';
import { type Domain, DOMAIN_CORNERS, type Surface, type SurfacePoint } from './surface';
import type { SurfaceMesh, TessellationLayout } from './tessellation';

export interface Place {
  readonly patch: number;
  readonly u: number;
  readonly v: number;
}

/** The closest point of a surface to some other point. */
export interface Foot extends Place {
  readonly point: SurfacePoint;
  readonly distance: number;
}

const MOST_STEPS = 20;
const MOST_CROSSINGS = 12;
/** A parameter step below this ends the search. The distance is then right to about its square. */
const SMALLEST_STEP = 1e-7;
/** How near a side a parameter counts as on it. */
const ON_SIDE = 1e-12;

/** Finds closest points on any surface: first on a tessellation, then by Newton's method, from patch to patch. */
export class ClosestOnSurface {
  readonly triangles: ClosestOnTriangles;
  private readonly corners: ReturnType<TessellationLayout['locateCorners']>;
  /** For each edge, 4 times a patch plus its side on that edge. */
  private readonly sidesOnEdge: number[][];

  /** @param mesh of the surface. Of two sheets that are equally near within its error, either may be found. */
  constructor(
    private readonly surface: Surface,
    mesh: SurfaceMesh,
  ) {
    if (mesh.indices.length === 0) throw new InputError('no-surface', 'The shape has no surface to measure from.');
    this.triangles = new ClosestOnTriangles({ positions: Float64Array.from(mesh.positions), indices: mesh.indices });
    this.corners = mesh.layout.locateCorners();
    this.sidesOnEdge = Array.from({ length: surface.edgeCount }, () => []);
    for (let patch = 0; patch < surface.patchCount; patch++) {
      DOMAIN_CORNERS[surface.patch(patch).domain].forEach((_, side) =>
        this.sidesOnEdge[surface.side(patch, side).edge].push(4 * patch + side),
      );
    }
  }

  find(target: Vector): Foot {
    const { triangles } = this;
    triangles.find(target[0], target[1], target[2]);
    return this.findFrom(target, this.placeIn(triangles.triangle, triangles.weights));
  }

  /** The place of a point of the tessellation, given by the weights of a triangle's corners. */
  placeIn(triangle: number, weights: ArrayLike<number>): Place {
    const { corners, patches, parameters } = this.corners;
    let [u, v] = [0, 0];
    for (let k = 0; k < 3; k++) {
      u += weights[k] * parameters[2 * corners[3 * triangle + k]];
      v += weights[k] * parameters[2 * corners[3 * triangle + k] + 1];
    }
    return { patch: patches[corners[3 * triangle]], u, v };
  }

  /** The closest point that is reached by going downhill from a place, such as the last foot of a moving point. */
  findFrom(target: Vector, start: Place): Foot {
    let best = this.descend(target, start);
    for (let crossing = 0; crossing < MOST_CROSSINGS; crossing++) {
      const before = best;
      for (const place of this.placesAcross(before)) {
        const foot = this.descend(target, place);
        if (foot.distance < best.distance * (1 - 1e-12)) best = foot;
      }
      if (best === before) break;
    }
    return best;
  }

  private footAt(target: Vector, patch: number, u: number, v: number): Foot {
    const point = this.surface.evaluate(patch, u, v);
    return { patch, u, v, point, distance: distance(point.position, target) };
  }

  /** Stays in the patch. */
  private descend(target: Vector, { patch, u, v }: Place): Foot {
    const { domain } = this.surface.patch(patch);
    let foot = this.footAt(target, patch, u, v);
    const start = foot;
    if (foot.point.singular) {
      const centre = centreOf(domain);
      foot = this.footAt(target, patch, u + (centre - u) / 256, v + (centre - v) / 256);
    }
    for (let step = 0; step < MOST_STEPS && !foot.point.singular; step++) {
      let [du, dv] = newtonStep(domain, foot, target);
      let next = foot;
      for (; next.distance >= foot.distance && Math.abs(du) + Math.abs(dv) > SMALLEST_STEP; du /= 4, dv /= 4) {
        next = this.footAt(target, patch, foot.u + du, foot.v + dv);
      }
      if (!(next.distance < foot.distance)) break;
      foot = next;
    }
    return foot.distance <= start.distance ? foot : start;
  }

  /** The same point in the patches beyond each side that it lies on. */
  private placesAcross({ patch, u, v }: Place): Place[] {
    const { surface } = this;
    const isQuad = surface.patch(patch).domain === 'quad';
    const gaps = isQuad ? [v, 1 - u, 1 - v, u] : [v, 1 - u - v, u];
    const places: Place[] = [];
    gaps.forEach((gap, side) => {
      if (gap > ON_SIDE) return;
      const { edge, from, to } = surface.side(patch, side);
      const onEdge = from + (to - from) * gaps[(side + gaps.length - 1) % gaps.length];
      for (const code of this.sidesOnEdge[edge]) {
        if (code === 4 * patch + side) continue;
        const other = surface.side(code >> 2, code & 3);
        const t = (onEdge - other.from) / (other.to - other.from);
        if (t < 0 || t > 1) continue;
        const corners = DOMAIN_CORNERS[surface.patch(code >> 2).domain];
        const [a, b] = [corners[code & 3], corners[((code & 3) + 1) % corners.length]];
        places.push({ patch: code >> 2, u: a[0] + t * (b[0] - a[0]), v: a[1] + t * (b[1] - a[1]) });
      }
    });
    return places;
  }
}

/** The step to the least of the squared distance's quadratic model within the domain. */
function newtonStep(domain: Domain, { u, v, point }: Foot, target: Vector): [number, number] {
  const away = subtract(point.position, target);
  const [gu, gv] = [dot(away, point.du), dot(away, point.dv)];
  const [e, f, g] = [dot(point.du, point.du), dot(point.du, point.dv), dot(point.dv, point.dv)];
  let [a, b, c] = [e + dot(away, point.duu), f + dot(away, point.duv), g + dot(away, point.dvv)];
  // Beyond a centre of curvature the model has no least point, but that of Gauss and Newton has.
  if (!(a > 0 && a * c - b * b > 1e-6 * e * g)) [a, b, c] = [e, f, g];
  const determinant = a * c - b * b;
  let best: [number, number] = [(b * gv - c * gu) / determinant, (b * gu - a * gv) / determinant];
  const [s, t] = [u + best[0], v + best[1]];
  if (s >= 0 && t >= 0 && (domain === 'quad' ? Math.max(s, t) : s + t) <= 1) return best;

  best = [0, 0];
  let least = 0;
  DOMAIN_CORNERS[domain].forEach((from, side, corners) => {
    const to = corners[(side + 1) % corners.length];
    const [x, y, dx, dy] = [from[0] - u, from[1] - v, to[0] - from[0], to[1] - from[1]];
    const slope = (gu + a * x + b * y) * dx + (gv + b * x + c * y) * dy;
    const along = Math.min(1, Math.max(0, -slope / (a * dx * dx + 2 * b * dx * dy + c * dy * dy) || 0));
    const [p, q] = [x + along * dx, y + along * dy];
    const cost = gu * p + gv * q + (a * p * p + 2 * b * p * q + c * q * q) / 2;
    if (cost < least) [least, best] = [cost, [p, q]];
  });
  return best;
}
