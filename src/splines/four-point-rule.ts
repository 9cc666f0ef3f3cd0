/**
 * The weights on f[-2] .. f[3] of the 4-point scheme's new point between f[0] and f[1] (Qu 1990, section 6.2.5). It is
 * the midpoint less the tension times the second differences at both.
 *
 * @param before how many points there are before f[0], and `after` how many after f[1]
 */
export function fourPointWeights(tension: number, before: number, after: number): number[] {
  if (after === 0 && before > 0) return fourPointWeights(tension, after, before).reverse();
  const weights = [0, 0, 0.5, 0.5, 0, 0];
  const bend = (at: number, share: number): void => {
    weights[at + 1] -= share;
    weights[at + 2] += 2 * share;
    weights[at + 3] -= share;
  };
  if (after === 0) return weights;
  bend(1, tension);
  if (before > 0) bend(0, tension);
  else if (after === 1) bend(1, endTension(tension));
  else {
    bend(1, 2 * endTension(tension));
    bend(2, -endTension(tension));
  }
  return weights;
}

/**
 * What stands for the tension in the extrapolated second difference at an open end. In full, the cubic's would cost the
 * end its tangent from a tension of 0.092 and diverge from 0.159, so it fades out between 1/16 and 1/8.
 */
export function endTension(tension: number): number {
  return Math.max(0, Math.min(tension, 1 / 8 - tension));
}
