import { InputError } from '../../numerics/input-error';
import { cross, dot, length, pointAt, type Points, subtract, type Vector, ZERO } from '../../numerics/vector';
import { LIMIT_LEVEL } from '../binary-limit';
import {
  assertEnoughPoints,
  continued,
  type CurveSchemeOptions,
  type Line,
  type Mix,
  mixOf,
  mixPoints,
  type Step,
  tabulate,
  wrap,
} from '../line';
import { type CurvePoint, type CurveScheme, evenBreaks } from '../path';

// Non-uniform corner cutting (Qu 1990, section 3.1). Edge i gives the new points 2 i and 2 i + 1:
//
//   f[i] ---a--- 2i ============ 2i+1 ---b--- f[i+1]

/** Less than this is lost to rounding within a few levels. */
const SMALLEST_SHARE = 1e-6;

export const CORNER_CUTTING: CurveScheme = {
  description: "Cuts the corners off again and again, by depths that you choose. The default is Chaikin's curve.",
  hasPolygon: true,
  options: [
    {
      name: 'depth',
      doc: 'The share cut from the start of each edge. A list has an item for each level, and an item may be a list for the edges.',
      default: 0.25,
      range: [0, 1],
      lists: 2,
    },
    {
      name: 'end_depth',
      doc: 'The share cut from the end of each edge, written likewise.',
      default: 'same',
      range: [0, 1],
      words: { same: 'Equal to the depth' },
      lists: 2,
    },
    { name: 'random', doc: 'Every cut is deeper by a random share up to this.', default: 0, range: [0, 0.5] },
    { name: 'seed', doc: 'Picks the random shares.', default: 1, range: [0, 2 ** 32 - 1], integer: true },
    {
      name: 'ends',
      doc: 'What happens where it is open.',
      default: 'clamped',
      words: {
        clamped: 'The end edges are first made so much longer that the curve reaches the end points',
        free: 'The ends are cut back too',
      },
    },
  ],
  pathOf(points, closed, options) {
    const line = { count: points.length / 3, closed, options };
    const cutter = new Cutter(line);
    const control = mixPoints(points, tabulate(0, line.count - 1, cutter.pointOf));
    const [from, to] = closed ? [0, line.count] : [cutter.start, line.count - 2 + cutter.end];
    return {
      breaks: evenBreaks(closed ? line.count : line.count - 1),
      at: (t) => cutter.limitAt(control, from + t * (to - from), to - from),
    };
  },
  step(line): Step {
    const cutter = new Cutter(line);
    const mixes = tabulate(0, cutter.edges - 1, (edge) => {
      const [a, b] = cutter.depthsAt(0, edge);
      return [mixOf(edge, [1 - a, a], cutter.pointOf), mixOf(edge, [b, 1 - b], cutter.pointOf)];
    }).flat();
    const { depth, end_depth: endDepth, random, seed, ends } = line.options;
    const later = (depths: typeof depth): typeof depth =>
      typeof depths === 'object' && depths.length > 1 ? depths.slice(1) : depths;
    const options = {
      depth: later(depth),
      end_depth: later(endDepth),
      random,
      seed: random ? nextSeed(Number(seed)) : seed,
      ends: line.closed ? ends : 'free',
    };
    return { mixes, options };
  },
};

/** The depths a and b by level and edge, without their random part. The last level repeats, and so do the edges. */
function tablesOf({ depth, end_depth: endDepth }: CurveSchemeOptions): (readonly number[])[][] {
  return [depth, endDepth === 'same' ? depth : endDepth].map((depths) =>
    (typeof depths === 'object' ? depths : [Number(depths)]).map((item) => (typeof item === 'number' ? [item] : item)),
  );
}

function entryOf(table: readonly (readonly number[])[], level: number, edge: number): number {
  const depths = table[Math.min(level, table.length - 1)];
  return depths[edge % depths.length];
}

function nextSeed(seed: number): number {
  return (Math.imul(seed, 1664525) + 1013904223) >>> 0;
}

/** From 0 to 1, the same on every machine. It is a hash, since the limit is found without visiting most edges. */
function randomShare(seed: number, index: number): number {
  const stir = (bits: number): number => {
    const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return twice ^ (twice >>> 16);
  };
  return (stir(stir(stir(seed) ^ Math.floor(index / 2 ** 32)) ^ index) >>> 0) / 2 ** 32;
}

/** An edge as a vector, with the parameter as a fourth coordinate (the thesis's adapted parametrization). */
type Edge = readonly [x: number, y: number, z: number, t: number];

function sumOf(p: number, a: Edge, q: number, b: Edge): Edge {
  return [p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2], p * a[3] + q * b[3]];
}

class Cutter {
  readonly edges: number;
  /** How far along the first and the last edge an open curve ends. */
  readonly start: number;
  readonly end: number;
  private readonly tables: ReturnType<typeof tablesOf>;
  private readonly seeds: number[];
  private readonly random: number;

  constructor(private readonly line: Line) {
    const { count, closed, options } = line;
    assertEnoughPoints(count, 3, 'Corner cutting');
    this.edges = closed ? count : count - 1;
    this.tables = tablesOf(options);
    this.random = Number(options.random);
    this.seeds = [Number(options.seed)];
    while (this.seeds.length <= LIMIT_LEVEL) this.seeds.push(nextSeed(this.seeds.at(-1)!));
    this.assertDepths();
    this.start = this.remnantOf(0);
    this.end = this.remnantOf(this.edges - 1);
  }

  /** The ends may lie beyond the given ones. */
  readonly pointOf = (index: number): Mix => {
    const { count, closed, options } = this.line;
    if (closed || options.ends === 'free' || (index > 0 && index < count - 1)) return continued(index, this.line);
    const [inner, lost] = index === 0 ? [1, this.start] : [count - 2, 1 - this.end];
    return { indices: [index, inner], weights: [1 / (1 - lost), -lost / (1 - lost)] };
  };

  depthsAt(level: number, index: number): [a: number, b: number] {
    const { tables, random, seeds } = this;
    // An open line is numbered like a ring with fewer edges, so this only moves those that lie beyond its ends.
    const edge = wrap(index, this.edges * 2 ** level);
    const a = entryOf(tables[0], level, edge);
    const b = entryOf(tables[1], level, edge);
    if (random === 0) return [a, b];
    return [a + random * randomShare(seeds[level], 2 * edge), b + random * randomShare(seeds[level], 2 * edge + 1)];
  }

  /** Follows the edge that holds the place x, counted in points, from level to level. */
  limitAt(points: Points, x: number, rate: number): CurvePoint {
    const { count, closed } = this.line;
    let edge = Math.min(Math.floor(x), this.edges - 1);
    const vectorOf = (index: number): Edge => [
      ...subtract(pointAt(points, wrap(index + 1, count)), pointAt(points, wrap(index, count))),
      1,
    ];
    let [before, here, after] = [edge - 1, edge, edge + 1].map(vectorOf);
    // The start of the edge, with its parameter counted from x.
    let start: Edge = [...pointAt(points, edge), edge - x];
    for (let level = 0; level < LIMIT_LEVEL; level++) {
      const [a, b] = this.depthsAt(level, edge);
      const [aBefore, bBefore] = this.depthsAt(level, edge - 1);
      const [aAfter, bAfter] = this.depthsAt(level, edge + 1);
      const cutBefore = sumOf(bBefore, before, a, here);
      const kept = sumOf(1 - a - b, here, 0, here);
      const cutAfter = sumOf(b, here, aAfter, after);
      const share = -start[3] / here[3];
      if (share < a && (closed || edge > 0)) {
        start = sumOf(1, start, -bBefore, before);
        [before, here, after, edge] = [sumOf(1 - aBefore - bBefore, before, 0, here), cutBefore, kept, 2 * edge - 1];
      } else if (share > 1 - b && (closed || edge < (this.edges - 1) * 2 ** level)) {
        start = sumOf(1, start, 1 - b, here);
        [before, here, after, edge] = [kept, cutAfter, sumOf(1 - aAfter - bAfter, after, 0, here), 2 * edge + 1];
      } else {
        start = sumOf(1, start, a, here);
        [before, here, after, edge] = [cutBefore, kept, cutAfter, 2 * edge];
      }
    }
    return {
      position: pointAt(sumOf(1, start, -start[3] / here[3], here), 0),
      velocity: pointAt(sumOf(rate / here[3], here, 0, here), 0),
      acceleration: ZERO,
    };
  }

  /** How far along an edge the point lies that is never cut off. */
  private remnantOf(edge: number): number {
    let [start, width] = [0, 1];
    for (let level = 0; level < LIMIT_LEVEL; level++) {
      const [a, b] = this.depthsAt(level, edge * 2 ** level);
      start += a * width;
      width *= 1 - a - b;
    }
    const [a, b] = this.depthsAt(LIMIT_LEVEL, edge * 2 ** LIMIT_LEVEL);
    return start + (width * a) / (a + b);
  }

  private assertDepths(): void {
    const { tables, random } = this;
    const refuse = (message: string): never => {
      throw new InputError('bad-option', message);
    };
    const levels = Math.max(...tables.map((table) => table.length));
    if (levels > LIMIT_LEVEL) refuse(`Depths are given for ${levels} levels; the limit is ${LIMIT_LEVEL}.`);
    for (let level = 0; level < levels; level++) {
      const [starts, ends] = tables.map((table) => table[Math.min(level, table.length - 1)]);
      // Two lists that repeat meet in all pairs of items whose places agree modulo the common divisor of their lengths.
      let [period, rest] = [starts.length, ends.length];
      while (rest > 0) [period, rest] = [rest, period % rest];
      const [deepestStarts, deepestEnds] = [starts, ends].map((depths) => {
        const deepest = Array<number>(period).fill(0);
        depths.forEach((depth, edge) => {
          if (depth < SMALLEST_SHARE) refuse(`A depth must be at least ${SMALLEST_SHARE}, but one is ${depth}.`);
          deepest[edge % period] = Math.max(deepest[edge % period], depth + random);
        });
        return deepest;
      });
      const edge = deepestStarts.findIndex((a, k) => a + deepestEnds[k] > 1 - SMALLEST_SHARE);
      if (edge < 0) continue;
      const where = `${period > 1 ? `edge ${edge}` : 'an edge'}${levels > 1 ? ` at level ${level}` : ''}`;
      const depths = [deepestStarts[edge], deepestEnds[edge]].map(figureOf).join(' and ');
      refuse(`The two cuts of ${where} must leave some of it, but their depths reach ${depths}.`);
    }
  }
}

function figureOf(value: number): number {
  return Number(value.toPrecision(4));
}

/** What the thesis's conditions say of the limit, which the late levels alone decide. */
export function judgeCutting(options: CurveSchemeOptions): { order: number; summary: string } {
  const random = Number(options.random);
  const late = tablesOf(options).map((table) => table[table.length - 1]);
  const [a, b] = late.map((depths) => depths.reduce((most, depth) => Math.max(most, depth)) + random);
  const worse = Math.max(2 * a + b, a + 2 * b);
  const sum = `${a >= b ? '2a + b' : 'a + 2b'} = ${figureOf(worse)}, for the depths a = ${figureOf(a)} and b = ${figureOf(b)}`;
  if (worse < 1 - 1e-12) return { order: 1, summary: `C1 is proved: ${sum}, is below 1.` };
  if (a + b >= 1)
    return { order: -1, summary: `Not proved to converge: the deepest cuts add up to ${figureOf(a + b)}.` };
  const isConstant = random === 0 && late.every((depths) => depths.every((depth) => depth === depths[0]));
  return isConstant && worse > 1 + 1e-12
    ? { order: 0, summary: `C0 only, with corners everywhere: ${sum}, is above 1.` }
    : { order: 0, summary: `C0 is proved. C1 is not: ${sum}, is not below 1.` };
}

/** The first place where the tangent vanishes (Theorem 3.8), as a sentence. */
export function stallOf(points: Points, closed: boolean): string | undefined {
  const count = points.length / 3;
  const edgeOf = (index: number): Vector => subtract(pointAt(points, (index + 1) % count), pointAt(points, index));
  for (let index = 0; index < count - Number(!closed); index++) {
    const edge = edgeOf(index);
    if (length(edge) === 0) return `Points ${index} and ${(index + 1) % count} are the same, so the curve stops there.`;
    if (index === 0 && !closed) continue;
    const before = edgeOf(wrap(index - 1, count));
    if (length(cross(before, edge)) < -1e-12 * dot(before, edge)) {
      return `The polygon doubles back at point ${index}, so the curve has a cusp there.`;
    }
  }
  return undefined;
}
