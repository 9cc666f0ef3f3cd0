import { type DepthReport, subdivisionDepths } from '../analysis/depth';
import type { Deviation } from '../analysis/deviation';
import { measureSurface } from '../analysis/mass';
import { nameText } from '../formats/names';
import { type Cage, defaultTolerance, faceCountOf, vertexCountOf } from '../mesh/cage';
import { featuresOf } from '../mesh/features';
import { keyPointsOf } from '../mesh/handles';
import { formatCount } from '../mesh/limits';
import { chooseScheme, schemeText } from '../mesh/scheme-options';
import { traitsOf } from '../mesh/scheme-traits';
import type { Task } from '../numerics/task';
import { type Bounds, boundsOf } from '../numerics/vector';
import type { Report } from '../operations/operation';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { facelessRows, type FacelessSummary, summarizeFaceless } from './info-faceless';
import { type InputOptions, readShapes } from './input';
import { rounded, tableLines, vectorText } from './table';
import { EXIT, type Terminal } from './terminal';

/** How often each value occurs. */
type Tally = Record<string, number>;

/** An entry of `--json`, whose keys docs/cli.md lists. */
type Summary = (CageSummary | FacelessSummary) & {
  name: string;
  report: (Omit<Report, 'deviation'> & { deviation?: Pick<Deviation, 'from' | 'max' | 'rms'> }) | null;
};

interface CageSummary extends Pick<Cage, 'kind' | 'scheme' | 'schemeOptions' | 'boundary'> {
  vertices: number;
  edges: number;
  faces: number;
  facesBySides: Tally;
  valences: Tally;
  keyPoints: number;
  extraordinaryVertices: number;
  creases: Tally;
  corners: Tally;
  cones: number;
  cusps: number;
  holes: number;
  groups: Tally;
  uvs: number;
  boundaryEdges: number;
  nonManifoldEdges: number;
  closed: boolean;
  bounds: Bounds;
  area: number;
  volume: number | null;
  depth: (DepthReport & { tolerance: number }) | null;
}

export function info(
  file: string,
  options: InputOptions & { json?: boolean; tolerance?: number },
  terminal: Terminal,
): number {
  const shapes = readShapes(file, options, terminal)?.map(({ name, shape, report }): Summary => ({
    name,
    ...(shape.kind === 'cage'
      ? summarize(shape, options.tolerance ?? defaultTolerance(shape), terminal)
      : summarizeFaceless(shape)),
    report: report ? figuresOf(report) : null,
  }));
  if (!shapes) return EXIT.badInput;
  terminal.print(options.json ? JSON.stringify({ shapes }, null, 2) : shapes.map(summaryText).join('\n\n'));
  return EXIT.done;
}

function figuresOf({ summary, maxError, deviation }: Report): Summary['report'] {
  return {
    summary,
    maxError,
    deviation: deviation && { from: deviation.from, max: deviation.max, rms: deviation.rms },
  };
}

function summarize(cage: Cage, tolerance: number, task: Task): CageSummary {
  const features = featuresOf(cage);
  const keyPoints = new Set(keyPointsOf(cage.handles));
  const { area, volume } = measureSurface(limitSurfaceOf(cage), task);
  const bySharpness = (tags: readonly { sharpness: number }[]): Tally =>
    tally(tags.map(({ sharpness }) => (sharpness === Infinity ? 'infinite' : sharpness)));
  return {
    kind: cage.kind,
    ...chooseScheme(cage.scheme, cage.schemeOptions),
    boundary: cage.boundary,
    vertices: vertexCountOf(cage),
    edges: features.edgeVertices.length / 2,
    faces: faceCountOf(cage),
    facesBySides: tally(cage.faceOffsets.subarray(1).map((end, face) => end - cage.faceOffsets[face])),
    valences: tally(features.valences.filter((valence, vertex) => valence > 0 || !keyPoints.has(vertex))),
    keyPoints: keyPoints.size,
    extraordinaryVertices: features.extraordinary.length,
    creases: bySharpness(features.creases),
    corners: bySharpness(features.corners),
    cones: features.tips.filter(({ kind }) => kind === 'cone').length,
    cusps: features.tips.filter(({ kind }) => kind === 'cusp').length,
    holes: cage.holes.length,
    groups: Object.fromEntries(Array.from(cage.groups, ([group, faces]) => [group, faces.length])),
    uvs: (cage.uvs?.coordinates.length ?? 0) / 2,
    boundaryEdges: features.boundaryEdges.length,
    nonManifoldEdges: features.nonManifoldEdges.length,
    closed: features.closed,
    bounds: boundsOf(cage.positions),
    area,
    volume: features.closed ? volume : null,
    depth: schemeText(cage) === 'catmull_clark' ? { tolerance, ...subdivisionDepths(cage, tolerance, task) } : null,
  };
}

function tally(values: Iterable<number | string>): Tally {
  const counts: Tally = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}

const LISTED = 12;

function summaryText(summary: Summary): string {
  const bounds = `${vectorText(summary.bounds.min)} to ${vectorText(summary.bounds.max)}`;
  if (summary.kind !== 'cage') {
    return tableLines([
      ['name', summary.name],
      ...facelessRows(summary),
      ['bounds', bounds],
      ...reportRows(summary),
    ]).join('\n');
  }
  const listed = (counts: Tally, text: (key: string, count: number) => string): string => {
    const entries = Object.entries(counts).map(([key, count]) => text(key, count));
    const rest = entries.length > LISTED ? [`and ${entries.length - LISTED} more`] : [];
    return [...entries.slice(0, LISTED), ...rest].join(', ');
  };
  const sharp = (counts: Tally): string =>
    listed(
      counts,
      (key, count) => `${count} ${key === 'infinite' ? 'infinitely sharp' : `of sharpness ${rounded(Number(key))}`}`,
    );
  const { volume } = summary;
  // A rough surface is measured by extrapolation.
  const digits = traitsOf(summary).rough ? 4 : 6;
  return tableLines([
    ['name', summary.name],
    ['scheme', `${schemeText(summary)}, boundary ${summary.boundary}`],
    ['vertices', `${summary.vertices} (${summary.extraordinaryVertices} extraordinary)`],
    ['edges', `${summary.edges} (${summary.boundaryEdges} boundary, ${summary.nonManifoldEdges} non-manifold)`],
    ['faces', `${summary.faces} (${listed(summary.facesBySides, (sides, count) => `${count} with ${sides} sides`)})`],
    ['valences', listed(summary.valences, (valence, count) => `${count} of valence ${valence}`)],
    ['creases', sharp(summary.creases) || 'none'],
    ['corners', sharp(summary.corners) || 'none'],
    ['cones', summary.cones > 0 ? String(summary.cones) : undefined],
    ['cusps', summary.cusps > 0 ? String(summary.cusps) : undefined],
    ['key points', summary.keyPoints > 0 ? String(summary.keyPoints) : undefined],
    ['holes', summary.holes > 0 ? String(summary.holes) : undefined],
    ['groups', listed(summary.groups, (name, count) => `${nameText(name)} (${count})`)],
    ['uvs', summary.uvs > 0 ? String(summary.uvs) : undefined],
    ['bounds', bounds],
    ['area', String(Number(summary.area.toPrecision(digits)))],
    ['volume', volume === null ? 'none: the surface is not closed' : String(Number(volume.toPrecision(digits)))],
    ...depthRows(summary),
    ...reportRows(summary),
  ]).join('\n');
}

function reportRows({ report }: Summary): [string, string | undefined][] {
  const deviation = report?.deviation;
  const figure = (value: number): number => Number(value.toPrecision(3));
  return [
    ['measured', report?.summary],
    [
      'deviation',
      deviation && `maximum ${figure(deviation.max)}, RMS ${figure(deviation.rms)}, from ${deviation.from}`,
    ],
  ];
}

function depthRows({ depth, faces, facesBySides }: CageSummary): [string, string | undefined][] {
  if (!depth) return [];
  const corners = Object.entries(facesBySides).reduce((sum, [sides, count]) => sum + Number(sides) * count, 0);
  const steps = (count: number | undefined, note = ''): string | undefined => {
    if (count === undefined) return undefined;
    if (count === Infinity) return 'no bound';
    return `${count} (${formatCount(count === 0 ? faces : corners * 4 ** (count - 1))} faces)${note}`;
  };
  const uncovered = `${Number((100 * depth.uncovered).toPrecision(2))}% of the faces`;
  return [
    ['depth', steps(depth.measured, `, measured for the tolerance ${Number(depth.tolerance.toPrecision(3))}`)],
    ['  regular', steps(depth.regular)],
    ['  first order', steps(depth.firstOrder)],
    ['  second order', steps(depth.secondOrder)],
    ['  matrix', steps(depth.matrix)],
    ['  no estimate', depth.uncovered > 0 ? uncovered : undefined],
  ];
}
