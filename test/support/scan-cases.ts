import { diagonalOf } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { seededPoints } from './mesh-distance';
import { randomNumbers, range } from './shapes';

/** 50,000 points on a cage's surface, and the cage with each vertex moved by 1% of the diagonal in a random direction. */
export function cloudCase(truth) {
  const random = randomNumbers(1);
  const reach = 0.01 * diagonalOf(truth.positions);
  const moves = range(truth.positions.length / 3).flatMap(() => {
    const [z, turn] = [2 * random() - 1, 2 * Math.PI * random()];
    return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
  });
  return {
    cloud: { kind: 'points', positions: Float64Array.from(seededPoints(limitSurfaceOf(truth), 50_000).flat()) },
    cage: { ...truth, positions: truth.positions.map((value, i) => value + reach * moves[i]) },
  };
}
