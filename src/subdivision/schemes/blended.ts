import { CATMULL_CLARK, catmullClarkSpectrum } from './catmull-clark';
import type { Scheme } from './scheme';

/**
 * Catmull and Clark's scheme, with each new face point round an extraordinary vertex mixed with its two neighbours.
 * That leaves the vertex's limit where it is and changes how fast its ring shrinks. It is not C2 at the vertex.
 *
 * @param delta the share that a face point keeps
 * @param delay see `Blending`
 */
export function blendedWith(delta: number | undefined, delay: number | undefined): Scheme {
  const share = (n: number): number => delta ?? automaticDelta(n);
  return {
    ...CATMULL_CLARK,
    tuning: {
      kind: 'blending',
      sides: 4,
      applies: (n) => share(n) < 1,
      share,
      delay,
      limitWeights: CATMULL_CLARK.limitWeights,
      tangentMode(n) {
        const eigenvalue = blendedEigenvalue(n, 1, share(n));
        const damping = dampingOf(n, 1, share(n));
        return { eigenvalue, edge: 16 * eigenvalue - 4 * damping, face: damping };
      },
    },
  };
}

/** What the blend leaves of a wave of the face points. */
function dampingOf(valence: number, frequency: number, delta: number): number {
  return delta + (1 - delta) * Math.cos((2 * Math.PI * frequency) / valence);
}

/** The larger of the two eigenvalues of a frequency other than 0. Both are real. */
function blendedEigenvalue(valence: number, frequency: number, delta: number): number {
  const damping = dampingOf(valence, frequency, delta);
  const half = 1 / 8 + (damping * (3 + Math.cos((2 * Math.PI * frequency) / valence))) / 16;
  return half + Math.sqrt(Math.max(0, half * half - damping / 16));
}

const automatic: number[] = [];

/** The share, in hundredths, at which the worse of a dome and a saddle gains the least curvature from ring to ring. */
export function automaticDelta(valence: number): number {
  // With three faces there is no saddle, and blending only makes the dome worse.
  if (valence < 5) return 1;
  if (automatic[valence] !== undefined) return automatic[valence];
  const dome = catmullClarkSpectrum(valence, {})[1].real;
  const growths = Array.from({ length: 101 }, (_, hundredths) => {
    const [tangent, saddle] = [1, 2].map((frequency) => blendedEigenvalue(valence, frequency, hundredths / 100));
    return Math.max(dome, saddle) / tangent ** 2;
  });
  return (automatic[valence] = growths.indexOf(Math.min(...growths)) / 100);
}
