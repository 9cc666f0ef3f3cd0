import { dot } from '../numerics/vector';
import type { SurfacePoint } from '../surface/surface';

/** Positive where the surface bends away from its normal, as a sphere does. */
export interface Curvature {
  readonly mean: number;
  readonly gaussian: number;
  readonly max: number;
  readonly min: number;
}

/** From the two fundamental forms. Undefined where the derivatives do not exist or span no plane. */
export function curvatureAt({ du, dv, duu, duv, dvv, normal, singular, rough }: SurfacePoint): Curvature | undefined {
  const [e, f, g] = [dot(du, du), dot(du, dv), dot(dv, dv)];
  const determinant = e * g - f * f;
  if (singular || rough || !(determinant > 1e-14 * (e + g) ** 2)) return undefined;
  const [l, m, n] = [-dot(duu, normal), -dot(duv, normal), -dot(dvv, normal)];
  const mean = (e * n - 2 * f * m + g * l) / (2 * determinant);
  const gaussian = (l * n - m * m) / determinant;
  const spread = Math.sqrt(Math.max(0, mean * mean - gaussian));
  return { mean, gaussian, max: mean + spread, min: mean - spread };
}
