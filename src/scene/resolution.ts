import { type Cage, faceCountOf } from '../mesh/cage';
import { diagonalOf } from '../numerics/vector';
import { defaultLevel, triangleCountAt } from '../subdivision/tessellator';
import type { Detail, Resolution } from './scene';

/** The most that is sent to a viewer: about 170 MB. */
export const PREVIEW_TRIANGLE_LIMIT = 8_000_000;

/** Few enough to be made, sent and drawn between two keystrokes. */
export const QUICK_TRIANGLE_BUDGET = 50_000;

/** True for polygons that are many, or for many triangles under a scheme for quads: a scan rather than a model. */
export function isDenseMesh(cage: Cage): boolean {
  const { scheme, faceVertices } = cage;
  const faces = faceCountOf(cage);
  return faces >= 1000 && (scheme === 'bilinear' || (scheme === 'catmull_clark' && faceVertices.length === 3 * faces));
}

export function isMesh(cage: Cage): boolean {
  return cage.scheme === 'bilinear' || isDenseMesh(cage);
}

export function triangleCountOf(shapes: readonly Cage[], level: number): number {
  return shapes.reduce((sum, shape) => sum + triangleCountAt(shape, level), 0);
}

/** One level for all the shapes, which share the budget by their sizes. */
export function levelWithin(shapes: readonly Cage[], budget: number): number {
  const total = triangleCountOf(shapes, 1);
  const largest = shapes.toSorted((a, b) => triangleCountAt(a, 1) - triangleCountAt(b, 1)).at(-1);
  if (!largest || total === 0) return 0;
  return defaultLevel(largest, (Math.min(budget, PREVIEW_TRIANGLE_LIMIT) * triangleCountAt(largest, 1)) / total);
}

export function resolutionFor(shapes: readonly Cage[], detail: Detail, budget: number): Resolution {
  if (detail.mode === 'auto') return { level: levelWithin(shapes, budget) };
  if (detail.mode === 'level') return { level: detail.level };
  const diagonal = Math.max(0, ...shapes.map((shape) => diagonalOf(shape.positions)));
  return { tolerance: detail.tolerance ?? Number((1e-3 * (diagonal || 1)).toPrecision(2)) };
}

/** The message that refuses `triangleCount` triangles, if they are too many. */
export function refusalOf(resolution: Resolution, triangleCount: number): string | undefined {
  if (triangleCount <= PREVIEW_TRIANGLE_LIMIT) return undefined;
  const request = 'level' in resolution ? `Level ${resolution.level}` : `A tolerance of ${resolution.tolerance}`;
  const [count, limit] = [triangleCount, PREVIEW_TRIANGLE_LIMIT].map((n) => n.toLocaleString('en-US'));
  return `${request} would make ${count} triangles, and the preview draws at most ${limit}.`;
}
