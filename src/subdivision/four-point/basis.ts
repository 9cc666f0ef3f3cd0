import { endTension, fourPointWeights } from '../../splines/four-point-rule';

/** A span of a 4-point curve depends on this many points: its ends, and two more on each side. */
export const WIDTH = 6;
/** The place among them of the span's start. */
export const START = 2;

/** A span of a curve, by how many points there are before it and after it, up to two. */
export interface Span {
  readonly tension: number;
  readonly before: number;
  readonly after: number;
}

/** A point of a span and its derivative, as weights on the span's points. */
export interface Basis {
  readonly value: Float64Array;
  readonly slope: Float64Array;
}

/** Closer to the start than 2 to the minus this, a parameter is taken to be on it. */
const DEEPEST_LEVEL = 100;

/** True when the curve has derivatives at dyadic parameters: the other eigenvalues of a step are then below 1/2. */
export function hasDerivatives({ tension, before, after }: Span): boolean {
  return before + after === 0 || (tension > 0 && tension < 1 / 4);
}

/** The 4-point curves of one tension. Every double is dyadic, so halving a span reaches it, with only rounding for error. */
export class FourPointBasis {
  /** The new point's weights for `before` and `after`, at 3 before + after. */
  private readonly rules: number[][];
  /** The span's points less its start, as six rows of weights. */
  private rows = new Float64Array(WIDTH * WIDTH);
  private spare = new Float64Array(WIDTH * WIDTH);
  private before = 0;
  private after = 0;

  constructor(readonly tension: number) {
    this.rules = Array.from({ length: 9 }, (_, k) => fourPointWeights(tension, Math.floor(k / 3), k % 3));
  }

  at(before: number, after: number, parameter: number): Basis {
    if (parameter === 1) {
      const { value, slope } = this.at(after, before, 0);
      return { value: value.reverse(), slope: slope.reverse().map((weight) => -weight) };
    }
    this.before = before;
    this.after = after;
    this.rows.fill(0);
    for (let k = 0; k < WIDTH; k++) {
      this.rows[k * WIDTH + k]++;
      this.rows[k * WIDTH + START]--;
    }
    const value = new Float64Array(WIDTH).fill(1, START, START + 1);
    let rate = 1;
    // The last two steps bring two points to each side that has any.
    for (let t = parameter, depth = 0, extra = 2; extra > 0; depth++, rate *= 2) {
      if (t === 0 || depth >= DEEPEST_LEVEL) [t, extra] = [0, extra - 1];
      const half = Number(t >= 1 / 2);
      this.halve(half, value);
      t = 2 * t - half;
    }
    const tangent = this.tangentMask();
    const slope = value.map(
      (_, i) => rate * tangent.reduce((sum, share, k) => sum + share * this.rows[k * WIDTH + i], 0),
    );
    return { value, slope };
  }

  /** Goes on to the first (0) or second (1) half of the span, and moves `start` along with it. */
  private halve(half: number, start: Float64Array): void {
    const { rows, spare, before, after } = this;
    spare.fill(0);
    for (let k = 0; k < WIDTH; k++) {
      // The new point k is this many halves from the old start.
      const halves = k - START + half;
      const shift = halves >> 1;
      if (shift < -before || halves > 2 * (after + 1)) continue;
      if (halves % 2 === 0) {
        for (let i = 0; i < WIDTH; i++) spare[k * WIDTH + i] = rows[(START + shift) * WIDTH + i];
        continue;
      }
      const rule = this.rules[3 * Math.min(2, before + shift) + Math.min(2, after - shift)];
      for (let j = 0; j < WIDTH; j++) {
        if (rule[j] === 0) continue;
        for (let i = 0; i < WIDTH; i++) spare[k * WIDTH + i] += rule[j] * rows[(j + shift) * WIDTH + i];
      }
    }
    for (let i = 0; half > 0 && i < WIDTH; i++) {
      const offset = spare[START * WIDTH + i];
      start[i] += offset;
      for (let k = 0; k < WIDTH; k++) spare[k * WIDTH + i] -= offset;
    }
    this.rows = spare;
    this.spare = rows;
    this.before = Math.min(2, 2 * before + half);
    this.after = Math.min(2, 2 * after + 1 - half);
  }

  /** The left eigenvector for 1/2 at the span's start, or a chord where other eigenvalues outgrow that. */
  private tangentMask(): number[] {
    const { tension: w, before, after } = this;
    if (!hasDerivatives({ tension: w, before, after }))
      return before > 0 ? [0, -1 / 2, 0, 1 / 2, 0, 0] : [0, 0, 0, 1, 0, 0];
    const c = endTension(w);
    const mask = before > 0 ? [w, -1 / 2, 0, 1 / 2, -w, 0] : [0, 0, 0, 1, -2 * (w + 3 * c), c / (1 / 2 + w)];
    const onLine = mask.reduce((sum, weight, k) => sum + weight * (k - START), 0);
    return mask.map((weight) => weight / onLine);
  }
}
