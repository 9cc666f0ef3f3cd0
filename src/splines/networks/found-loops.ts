import { across, areaVectorOf, axesAcross, DEGREE, centerOf, normalAcross } from '../../numerics/directions';
import { DisjointSets } from '../../numerics/disjoint-sets';
import type { Task } from '../../numerics/task';
import { add, dot, scale, subtract, unit, type Vector, ZERO } from '../../numerics/vector';
import { type CurveGraph, type Measure, pointAlong, spokesOf, tailOf } from './graph';

/** Points taken along an edge. */
const STEPS = 12;
/** Normals at the ends of a chain that agree less than this do not settle which way either faces. */
const DOUBTFUL = 0.5;
const WIDE = 150 * DEGREE;

/** A junction of three or more edges, seen along a normal of either sign. */
interface Hub {
  readonly normal: Vector;
  /** The darts that leave it, counter-clockwise, with their angles. */
  readonly spokes: readonly { dart: number; angle: number }[];
}

/** The way from a hub to the next, through junctions of two edges. */
interface Chain {
  readonly darts: readonly number[];
  readonly from: number;
  readonly to: number;
  readonly points: readonly Vector[];
  /** The normal of the first hub, carried to each of the points without twisting. */
  readonly normals: readonly Vector[];
}

/**
 * The loops that a surface through the curves would have as its regions. The edges at a junction are put in order round
 * its normal, the normals are made to agree along the curves, and each loop turns left at every junction.
 */
export function findLoops(graph: CurveGraph, measures: readonly Measure[], task: Task): number[][] {
  const spokes = spokesOf(graph);
  const hubs = spokes.map((darts) => (darts.length > 2 ? hubOf(darts, measures) : undefined));
  const follow = (first: number): number[] => {
    for (const darts = [first]; ;) {
      const back = darts[darts.length - 1] ^ 1;
      const there = spokes[tailOf(graph, back)];
      const next = there?.length === 2 ? there.find((dart) => dart !== back)! : first;
      if (next === first) return darts;
      darts.push(next);
    }
  };
  const chains = new Map<number, Chain>();
  hubs.forEach((hub, from) => {
    task.step('Finding loops', from / hubs.length);
    for (const { dart } of hub?.spokes ?? []) {
      const darts = follow(dart);
      const points = [...outlineOf(darts, measures), pointAlong(measures, darts[darts.length - 1], 1)];
      const to = tailOf(graph, darts[darts.length - 1] ^ 1);
      chains.set(dart, { darts, from, to, points, normals: carried(hub!.normal, points) });
    }
  });

  const embedding = new Embedding(hubs, chains);
  embedding.orient(task);
  const loops = embedding
    .faces()
    .filter((face) => embedding.isFilled(face, graph))
    .map((face) => face.flatMap(({ darts }) => darts));

  const reached = new Set([...chains.values()].flatMap(({ darts }) => darts.map((dart) => dart >> 1)));
  graph.edges.forEach((_, edge) => {
    if (reached.has(edge)) return;
    loops.push(follow(2 * edge));
    for (const dart of loops[loops.length - 1]) reached.add(dart >> 1);
  });
  return loops;
}

export function outlineOf(darts: readonly number[], measures: readonly Measure[]): Vector[] {
  return darts.flatMap((dart) => Array.from({ length: STEPS }, (_, k) => pointAlong(measures, dart, k / STEPS)));
}

function hubOf(darts: readonly number[], measures: readonly Measure[]): Hub {
  // Chords, unlike tangents, tell apart curves that leave in one direction.
  const reach = 0.1 * Math.min(...darts.map((dart) => measures[dart >> 1].length));
  const tips = darts.map((dart) => {
    const ahead = pointAlong(measures, dart, reach / measures[dart >> 1].length);
    return unit(subtract(ahead, pointAlong(measures, dart, 0))) ?? ZERO;
  });
  // The plane of the tips need not hold the junction, which may be the apex of a cone.
  const middle = centerOf(tips);
  const normal = normalAcross(tips.map((tip) => subtract(tip, middle)));
  const [x, y] = axesAcross(normal);
  const spokes = darts.map((dart, k) => ({ dart, angle: Math.atan2(dot(tips[k], y), dot(tips[k], x)) }));
  return { normal, spokes: spokes.sort((p, q) => p.angle - q.angle) };
}

/** A normal for each step of a polyline, turned as little as possible from step to step. */
function carried(normal: Vector, points: readonly Vector[]): Vector[] {
  const tangents = points.slice(1).map((point, i) => unit(subtract(point, points[i])) ?? ZERO);
  const normals = [unit(across(normal, tangents[0])) ?? ZERO];
  for (let i = 1; i < tangents.length; i++) {
    const halfway = unit(add(tangents[i - 1], tangents[i])) ?? ZERO;
    normals.push(subtract(normals[i - 1], scale(halfway, 2 * dot(normals[i - 1], halfway))));
  }
  return normals;
}

/** Which way each hub faces, and the faces that follow from it. */
class Embedding {
  private readonly signs: Int8Array;
  private readonly places = new Map<number, number>();

  /** @param chains by their first darts */
  constructor(
    private readonly hubs: readonly (Hub | undefined)[],
    private readonly chains: ReadonlyMap<number, Chain>,
  ) {
    this.signs = new Int8Array(hubs.length).fill(1);
    for (const hub of hubs) hub?.spokes.forEach(({ dart }, place) => this.places.set(dart, place));
  }

  /** Joins the hubs along the surest chains first. Where a chain is in doubt, the sign that makes more faces wins. */
  orient(task: Task): void {
    const links = [...this.chains.values()].map((chain) => ({
      chain,
      agreement: dot(chain.normals[chain.normals.length - 1], this.opposite(chain).normals[0]),
    }));
    links.sort((p, q) => Math.abs(q.agreement) - Math.abs(p.agreement));
    const sets = new DisjointSets(this.hubs.length);
    const members = this.hubs.map((_, hub) => [hub]);
    const flip = (hubs: readonly number[]): void => hubs.forEach((hub) => (this.signs[hub] *= -1));
    const doubts: number[][] = [];
    for (const { chain, agreement } of links) {
      const [smaller, larger] = [chain.from, chain.to]
        .map((hub) => members[sets.find(hub)])
        .sort((p, q) => p.length - q.length);
      if (!sets.join(chain.from, chain.to)) continue;
      if (agreement * this.signs[chain.from] * this.signs[chain.to] < 0) flip(smaller);
      if (Math.abs(agreement) < DOUBTFUL) doubts.push(smaller.slice());
      for (const hub of smaller) larger.push(hub);
      members[sets.find(chain.from)] = larger;
    }
    for (const { chain, agreement } of links) {
      if (agreement * this.signs[chain.from] * this.signs[chain.to] < DOUBTFUL) doubts.push([chain.from]);
    }
    for (let most = this.faces().length, before = 0; most > before;) {
      before = most;
      doubts.forEach((hubs, index) => {
        task.step('Finding loops', index / doubts.length);
        flip(hubs);
        const count = this.faces().length;
        if (count > most) most = count;
        else flip(hubs);
      });
    }
  }

  faces(): Chain[][] {
    const seen = new Set<Chain>();
    const faces: Chain[][] = [];
    for (const first of this.chains.values()) {
      const face: Chain[] = [];
      for (let chain = first; !seen.has(chain); chain = this.turnLeft(chain).next) {
        seen.add(chain);
        face.push(chain);
      }
      if (face.length > 0) faces.push(face);
    }
    return faces;
  }

  /** False for the rim of an open surface: a face that would not carry on the way that the curves round it lean. */
  isFilled(face: readonly Chain[], { curves, edges }: CurveGraph): boolean {
    if (face.some((chain) => face.includes(this.opposite(chain)))) return false;
    const facing = unit(areaVectorOf(face.flatMap(({ points }) => points))) ?? ZERO;
    let [sum, total] = [0, 0];
    for (const chain of face) {
      const back = this.opposite(chain).normals;
      chain.normals.forEach((normal, i) => {
        const share = (i + 0.5) / back.length;
        const step = Math.hypot(...subtract(chain.points[i + 1], chain.points[i]));
        sum += step * (1 - share) * this.signs[chain.from] * dot(normal, facing);
        sum += step * share * this.signs[chain.to] * dot(back[back.length - 1 - i], facing);
        total += step;
      });
    }
    // Across sharp curves the surface may turn almost any way, short of lying back on itself.
    if (face.every(({ darts }) => darts.every((dart) => curves[edges[dart >> 1].curve].sharp)))
      return sum > -0.75 * total;
    // Curves end on a rim and do not cross it, so a rim runs straight through most of its junctions.
    const wide = face.filter((chain) => this.turnLeft(chain).angle > WIDE).length;
    return sum > (2 * wide >= face.length ? 0.35 : 0.03) * total;
  }

  private opposite({ darts }: Chain): Chain {
    return this.chains.get(darts[darts.length - 1] ^ 1)!;
  }

  private turnLeft({ darts, to }: Chain): { next: Chain; angle: number } {
    const { spokes } = this.hubs[to]!;
    const place = this.places.get(darts[darts.length - 1] ^ 1)!;
    const next = spokes[(place - this.signs[to] + spokes.length) % spokes.length];
    const angle = this.signs[to] * (spokes[place].angle - next.angle);
    return { next: this.chains.get(next.dart)!, angle: angle < 0 ? angle + 2 * Math.PI : angle };
  }
}
