import { type Cage, vertexLabel } from '../../mesh/cage';
import { continues, type CurveVertex, curveVerticesOf, type Spoke } from '../../mesh/schemes/curve-vertices';
import { InputError } from '../../numerics/input-error';
import { add, diagonalOf, distance, pointAt, scale, subtract, type Vector, ZERO } from '../../numerics/vector';
import { numberText, placeText } from '../../splines/networks/graph';
import { junctionStations, regularStation, type Station } from './spans';
import { Track } from './track';

/** Of the diagonal. The surface cannot lie nearer to both of two curves than they lie to each other. */
const WIDEST_GAP = 1e-8;

/** Each sweep at least halves the error in the defaults for d. */
const SWEEPS = 60;

export function hasCurves(cage: Cage): boolean {
  return cage.scheme === 'combined' && !!cage.curves?.length;
}

/** Throws for what `checkCage` cannot see of a usable cage: curves that miss each other or cannot be evened out. */
export function assertCurvesFit(cage: Cage): void {
  if (hasCurves(cage)) tracksOf(cage);
}

const knownTracks = new WeakMap<object, Track[]>();

export function tracksOf(cage: Cage): Track[] {
  const paths = cage.curves!;
  const known = knownTracks.get(paths);
  if (known) return known;
  const tracks = paths.map((path) => new Track(path));
  tracks.forEach((track, index) => {
    const edge = track.backwardEdge();
    if (edge < 0) return;
    const place = `The edges near vertex ${vertexLabel(cage, paths[index].vertices[edge])}`;
    const message = `${place} take very unequal parts of their curve. Space the vertices along it more evenly.`;
    throw new InputError('uneven-path', message, { kind: 'path', index });
  });
  const outline = tracks.flatMap((track) =>
    Array.from({ length: 9 }, (_, k) => track.pointAt((k * track.edgeCount) / 8)).flat(),
  );
  const widest = WIDEST_GAP * diagonalOf(outline);
  for (const { vertex, spokes, kind } of curveVerticesOf(cage)) {
    if (kind === 'regular') continue;
    const [first, ...others] = spokes.filter((spoke) => spoke !== undefined);
    for (const { path, at } of others) {
      const gap = distance(tracks[first.path].pointAt(first.at), tracks[path].pointAt(at));
      if (gap <= widest) continue;
      const place = placeText(tracks[path].pointAt(at), gap);
      const message =
        `The curves at vertex ${vertexLabel(cage, vertex)}, near ${place}, miss each other by ${numberText(gap)}. ` +
        `Under combined they must meet to within ${numberText(widest)}, so lead them through one point.`;
      throw new InputError('curves-miss', message, { kind: 'path', index: path });
    }
  }
  knownTracks.set(paths, tracks);
  return tracks;
}

/** The stations at the start and the end of each edge of each path, at level 0. */
export function stationsOf(cage: Cage): [Station, Station][][] {
  const tracks = tracksOf(cage);
  const stations = tracks.map(({ edgeCount }) =>
    Array.from({ length: edgeCount }, () => [] as unknown as [Station, Station]),
  );
  const file = ({ path, at, toward }: Spoke, station: Station): void => {
    if (toward > 0) stations[path][at][0] = station;
    else stations[path][at - 1][1] = station;
  };
  const controls = cage.positions.slice();
  const vertices = curveVerticesOf(cage);
  for (const junction of vertices.filter(({ kind }) => kind === 'junction')) {
    for (const [spoke, station] of stationsAtJunction(cage, junction, tracks)) {
      file(spoke, station);
      controls.set(station.control, 3 * junction.vertex);
    }
  }

  const regulars = vertices
    .filter(({ kind }) => kind === 'regular')
    .map(({ vertex, spokes, neighbours }) => {
      const { path, at } = spokes.find((spoke) => spoke?.toward === 1)!;
      const beside = neighbours.filter((_, k) => !spokes[k]);
      const isSmooth = beside.length === 2 && !tracks[path].sharp;
      const given = cage.curves![path].source!.across?.[at];
      const fixed = given ?? (isSmooth ? undefined : acrossBetweenJunctions(stations[path], at));
      const flat = regularStation({ track: tracks[path], s: at }, 1, ZERO);
      return { vertex, spokes, beside, fixed, flat, across: fixed ?? ZERO };
    });
  const place = ({ vertex, flat, across }: (typeof regulars)[number]): void =>
    controls.set(subtract(flat.control, scale(across, 1 / 6)), 3 * vertex);
  regulars.forEach(place);

  // Equation 8 makes d the second difference of the control points. Those beside a vertex may depend on their own d.
  const free = regulars.filter(({ fixed }) => !fixed);
  const isFree = new Set(free.map(({ vertex }) => vertex));
  const coupled = free.filter(({ beside }) => beside.some((vertex) => isFree.has(vertex)));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const regular of sweep === 0 ? free : coupled) {
      const [a, b] = regular.beside.map((vertex) => subtract(pointAt(controls, vertex), regular.flat.control));
      regular.across = scale(add(a, b), 3 / 2);
      place(regular);
    }
  }
  for (const { spokes, flat, across } of regulars) {
    const station = regularStation(flat, 1, across, flat.point);
    for (const spoke of spokes) if (spoke) file(spoke, station);
  }
  return stations;
}

function stationsAtJunction(cage: Cage, junction: CurveVertex, tracks: readonly Track[]): [Spoke, Station][] {
  const { spokes, corners, outward } = junction;
  const used = [...spokes.keys()].filter((k) => spokes[k]);
  const wrap = (k: number): number => (spokes.length > corners.length ? k : (k + spokes.length) % spokes.length);
  const stations = junctionStations(
    used.map((k) => {
      const { path, at } = spokes[k]!;
      const others = used.filter((other) => other !== k && !continues(cage, spokes[k], spokes[other]));
      const adjacent = others.filter((other) => other === wrap(k - 1) || other === wrap(k + 1));
      return {
        track: tracks[path],
        s: at,
        crossing: (adjacent.length > 0 ? adjacent : others).map((other) => used.indexOf(other)),
        outwardTo: outward.includes(k) ? used.indexOf(wrap(k + 3)) : undefined,
      };
    }),
    1,
  );
  return used.map((k, index) => [spokes[k]!, stations[index]]);
}

/** On a boundary or a crease, d runs evenly from one junction's to the next (after equation 9), or is 0 without any. */
function acrossBetweenJunctions(edges: readonly (readonly (Station | undefined)[])[], at: number): Vector {
  const count = edges.length;
  const nearest = (end: number): { steps: number; across: Vector } | undefined => {
    for (let steps = 1; steps <= count; steps++) {
      const station = edges[(end === 1 ? at + steps - 1 : at - steps + count) % count][end];
      if (station) return { steps, across: station.across };
    }
    return undefined;
  };
  const before = nearest(0);
  if (!before) return ZERO;
  const after = nearest(1)!;
  return scale(
    add(scale(before.across, after.steps), scale(after.across, before.steps)),
    1 / (before.steps + after.steps),
  );
}
