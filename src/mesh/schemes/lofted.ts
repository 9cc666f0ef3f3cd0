import type { Cage } from '../cage';
import { incidenceOf } from '../incidence';
import { topologyOf } from '../topology';
import type { Finding } from '../validate';
import { anglesOf, type Fan, fanAt, markNetwork, OFF, partnerOf, sectorsOf } from './lofted-marks';
import { type CheckContext, type SchemeTraits, USUAL_TRAITS } from './traits';

/** The rule of a joint is a dense matrix. */
const MOST_CURVES_AT_JOINT = 128;

/** With more, a mode of the wide side shrinks about as slowly as the curve, or more slowly. */
const MOST_EDGES_BESIDE_CURVE = 2;

type Problem = readonly [code: string, describe: (vertex: string) => string];

interface Site extends Fan {
  readonly isJoint: boolean;
  readonly isPinned: boolean;
  readonly edgeSharpness: Float64Array;
}

function findingAt(index: number, [code, describe]: Problem): Finding {
  return { code, element: { kind: 'vertex', index }, describe: (name) => describe(name(index)) };
}

function checkNetwork(cage: Cage, { tags }: CheckContext, check: (site: Site) => Problem | undefined): Finding[] {
  if (!cage.curves?.length) return [];
  const topology = topologyOf(cage);
  const marks = markNetwork(cage, tags);
  const { offsets, corners } = topology.around;
  const onCurves = [...new Set(cage.curves.flatMap(({ vertices }) => vertices))];
  return onCurves.flatMap((vertex) => {
    const fan = fanAt(topology, marks, marks.edgeSharpness, corners[offsets[vertex]]);
    const { edgeSharpness, joints, pinned } = marks;
    const problem = check({ ...fan, edgeSharpness, isJoint: joints[vertex] > 0, isPinned: pinned[vertex] > 0 });
    return problem ? findingAt(vertex, problem) : [];
  });
}

function errorAt(site: Site): Problem | undefined {
  const { spokes } = site;
  const places = spokes.flatMap(({ mark }, place) => (mark === OFF ? [] : place));
  if (spokes.some(({ edge, mark, sharp }) => mark !== OFF && !sharp && site.edgeSharpness[edge] > 0)) {
    return [
      'semi-sharp-curve',
      (vertex) =>
        `An edge of the curve at ${vertex} has a finite sharpness, but a curve is either smooth or sharp. ` +
        'Remove the crease, or make the curve sharp.',
    ];
  }
  if (!site.isJoint) {
    const apart = places[1] - places[0];
    if (spokes[places[0]].sharp || (apart > 1 && apart < spokes.length - 1)) return undefined;
    return [
      'curve-turns-in-face',
      (vertex) =>
        `The curve through ${vertex} follows two sides of one face there, but a smooth curve needs another edge on ` +
        `each side. Add an edge at ${vertex}, end the curve there, or make it sharp.`,
    ];
  }
  if (places.length > MOST_CURVES_AT_JOINT) {
    return ['too-large', (at) => `${places.length} curves leave vertex ${at}; the limit is ${MOST_CURVES_AT_JOINT}.`];
  }
  const touchesCrease = (sector: number[]): boolean =>
    partnerOf(site, sector[0]) === sector.at(-1) &&
    sector.slice(1, -1).some((place) => sector.includes(partnerOf(site, place)));
  const isSmooth = !site.isPinned && !spokes.some(({ sharp }) => sharp);
  if (isSmooth ? anglesOf(site) : !sectorsOf(site).some(touchesCrease)) return undefined;
  return [
    'curves-touch',
    (vertex) =>
      `Two curves pass through ${vertex} without crossing each other. Let them cross, or end one of them there.`,
  ];
}

function warningAt(site: Site): Problem | undefined {
  const { spokes, isJoint, isPinned } = site;
  const smooth = spokes.flatMap(({ mark, sharp }, place) => (mark === OFF || sharp ? [] : place));
  if (isPinned || smooth.length === 0) return undefined;
  if (!isJoint) {
    const apart = smooth[1] - smooth[0];
    const widest = Math.max(apart, spokes.length - apart) - 1;
    if (widest <= MOST_EDGES_BESIDE_CURVE) return undefined;
    return [
      'crowded-curve',
      (vertex) =>
        `At ${vertex}, ${widest} edges lie on one side of the curve, so the surface may pinch or fold there. ` +
        `Keep to ${MOST_EDGES_BESIDE_CURVE}.`,
    ];
  }
  const sectors = spokes.some(({ sharp }) => sharp) ? sectorsOf(site) : [[...spokes.keys()]];
  const isMixed = (sector: number[]): boolean =>
    sector.some((place) => smooth.includes(place)) && sector.some((place) => spokes[place].mark === OFF);
  if (!sectors.some(isMixed)) return undefined;
  return [
    'partly-lofted',
    (vertex) =>
      `Curves meet or end at ${vertex}, but some of its edges carry none, so the surface may have no tangent plane there.`,
  ];
}

function loftedErrors(cage: Cage, context: CheckContext): Finding[] {
  const vertex = cage.curves?.length ? incidenceOf(topologyOf(cage)).nonManifold.indexOf(1) : -1;
  if (vertex < 0) return checkNetwork(cage, context, errorAt);
  const describe = (name: string): string =>
    `The faces at ${name} do not form one sheet with one winding, which a lofted cage with curves needs.`;
  return [findingAt(vertex, ['non-manifold-loft', describe])];
}

export const LOFTED_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Like `catmull_clark`, and holds a network of cubic splines, any number of them at a point.',
  curves: true,
  errors: loftedErrors,
  warnings: (cage, context) => checkNetwork(cage, context, warningAt),
};
