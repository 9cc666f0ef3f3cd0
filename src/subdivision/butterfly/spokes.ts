/**
 * A rule that places the new points on the edges of a vertex V from its neighbours P alone. Each mode measures one
 * wave in the differences P - V and puts a share of it back, so that the rule's spectrum is just those shares. As
 * modes, the rule is also linear in the valence.
 */
export interface SpokeMode {
  /** The weight of each difference in the wave's size. */
  readonly measure: readonly number[];
  /** The weight of that size in the new point on each edge. */
  readonly spread: readonly number[];
}

/** What a step leaves of the waves of frequency 0, 1 and 2: the tangent plane is halved, and curvature quartered. */
const SHARES = [1 / 4, 1 / 2, 1 / 4];

function sampled(count: number, wave: (j: number) => number): number[] {
  return Array.from({ length: count }, (_, j) => wave(j));
}

/** The rule of Zorin, Schröder and Sweldens 1996, with its cases for valences 3 and 4. */
export function closedModes(valence: number): SpokeMode[] {
  return SHARES.flatMap((share, frequency) => {
    if (2 * frequency > valence) return [];
    const isSingle = frequency === 0 || 2 * frequency === valence;
    return (isSingle ? [Math.cos] : [Math.cos, Math.sin]).map((shape) => {
      const wave = sampled(valence, (j) => shape((2 * Math.PI * frequency * j) / valence));
      return { measure: wave.map((x) => ((isSingle ? 1 : 2) * x) / valence), spread: wave.map((x) => share * x) };
    });
  });
}

/**
 * The same spectrum on the half disc between two sharp edges, which come first and last. Their run and their bend are
 * carried inwards, and what remains of the inner edges is a sum of sines.
 *
 * @param isCorner true when the sharp edges meet at an angle, which a step halves; a smooth bend it quarters
 */
export function openModes(faces: number, isCorner: boolean): SpokeMode[] {
  const over = (wave: (angle: number) => number): number[] => sampled(faces + 1, (j) => wave((Math.PI * j) / faces));
  const ends = (last: number): number[] => sampled(faces + 1, (j) => (j === 0 ? 1 / 2 : j === faces ? last / 2 : 0));
  const alongCrease = [
    { measure: ends(-1), wave: over(Math.cos), share: SHARES[1] },
    { measure: ends(1), wave: over((angle) => Math.cos(angle) ** 2), share: SHARES[isCorner ? 1 : 2] },
  ];
  const inner = (faces > 2 ? [1, 2] : [1]).map((frequency) => {
    const wave = over((angle) => Math.sin(frequency * angle));
    const measure = wave.map((x) => (2 * x) / faces);
    for (const mode of alongCrease) {
      const overlap = wave.reduce((sum, x, j) => sum + (2 * x * mode.wave[j]) / faces, 0);
      for (const j of [0, faces]) measure[j] -= overlap * mode.measure[j];
    }
    return { measure, wave, share: SHARES[frequency] };
  });
  return [...alongCrease, ...inner].map(({ measure, wave, share }) => ({
    measure,
    spread: wave.map((x) => share * x),
  }));
}
