import { type Element, InputError } from '../numerics/input-error';
import {
  type Cage,
  faceCountOf,
  TIP_FIELDS,
  TIP_KINDS,
  type TipKind,
  vertexCountOf,
  vertexLabel,
  verticesOfFace,
} from './cage';
import { keyPointsOf } from './handles';
import { incidenceOf } from './incidence';
import { formatCount, LIMITS } from './limits';
import { optionProblem, optionsOf } from './scheme-options';
import { needsTriangles, traitsOf } from './scheme-traits';
import { resolveTags } from './tags';
import { cachedByTopology, findEdge, NON_MANIFOLD_EDGE, topologyOf } from './topology';
import { unmetTags } from './unmet-tags';
import { flippedFaces } from './winding';

export interface Fault {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
  readonly element: Element;
}

/** A fault in the topology. Its message is made late, since vertex names may change while the topology stays. */
export interface Finding {
  readonly code: string;
  readonly element: Element;
  readonly describe: (name: (vertex: number) => string) => string;
}

const WHOLE_CAGE: Element = { kind: 'cage' };

/** Everything that is wrong with a cage. With an error it has no surface; with warnings it has a doubtful one. */
export function checkCage(cage: Cage): Fault[] {
  const errors = errorsOf(cage);
  if (errors.length > 0) return errors;
  return [...topologyWarnings(cage).map((finding) => faultOf(cage, 'warning', finding)), ...tagWarnings(cage)];
}

/** Those of a usable cage's warnings that come from its scheme, such as tags that it does not follow. */
export function tagWarnings(cage: Cage): Fault[] {
  return [...unmetTags(cage), ...schemeWarnings(cage)].map((finding) => faultOf(cage, 'warning', finding));
}

/** Throws the cage's first error, if it has one. */
export function assertUsable(cage: Cage): void {
  const [error] = errorsOf(cage);
  if (error) throw new InputError(error.code, error.message, error.element);
}

/** Throws unless `positions` can stand in for the cage's own. */
export function assertPositions(cage: Cage, positions: ArrayLike<number>): void {
  if (positions.length !== cage.positions.length) {
    const needed = `${cage.positions.length} numbers for its ${vertexCountOf(cage)} vertices`;
    throw new InputError('wrong-size', `The cage needs ${needed}, but ${positions.length} were given.`);
  }
  const [finding] = coordinateErrors(positions);
  if (finding) throw new InputError(finding.code, faultOf(cage, 'error', finding).message, finding.element);
}

/** Throws if a cage of this size would pass the limits. `what` starts the sentence. */
export function assertCageSize(what: string, faces: number, vertices: number): void {
  const message = oversize(what, faces, vertices);
  if (message) throw new InputError('too-large', message);
}

function oversize(what: string, faces: number, vertices: number): string | undefined {
  if (faces > LIMITS.faces) return `${what} ${formatCount(faces)} faces; the limit is ${formatCount(LIMITS.faces)}.`;
  if (vertices > LIMITS.vertices)
    return `${what} ${formatCount(vertices)} vertices; the limit is ${formatCount(LIMITS.vertices)}.`;
  return undefined;
}

function faultOf(cage: Cage, severity: Fault['severity'], { code, element, describe }: Finding): Fault {
  return { severity, code, element, message: describe((vertex) => vertexLabel(cage, vertex)) };
}

function errorsOf(cage: Cage): Fault[] {
  if (cage.positions.length % 3 !== 0) {
    const message = `The cage has ${cage.positions.length} coordinates, which is not three for each vertex.`;
    return [{ severity: 'error', code: 'wrong-size', message, element: WHOLE_CAGE }];
  }
  return [...coordinateErrors(cage.positions), ...topologyErrors(cage)].map((found) => faultOf(cage, 'error', found));
}

function coordinateErrors(positions: ArrayLike<number>): Finding[] {
  const findings: Finding[] = [];
  for (let i = 0; i < positions.length; i++) {
    if (Math.abs(positions[i]) <= LIMITS.coordinate) continue;
    const index = Math.floor(i / 3);
    const value = positions[i];
    const cause = Number.isNaN(value) ? 'a coordinate that is not a number' : `the coordinate ${value}`;
    findings.push({
      code: 'bad-coordinate',
      element: { kind: 'vertex', index },
      describe: (name) =>
        `Vertex ${name(index)} has ${cause}; coordinates must lie within ±${LIMITS.coordinate.toExponential()}.`,
    });
    i = 3 * index + 2;
  }
  return findings;
}

const topologyErrors = cachedByTopology((cage): Finding[] => {
  const tooLarge = oversize('The cage has', faceCountOf(cage), vertexCountOf(cage));
  if (tooLarge) return [{ code: 'too-large', element: WHOLE_CAGE, describe: () => tooLarge }];
  if (faceCountOf(cage) < 1)
    return [{ code: 'no-faces', element: WHOLE_CAGE, describe: () => 'The cage has no faces.' }];
  const findings = [...optionErrors(cage), ...faceErrors(cage), ...tagErrors(cage)];
  const canConnect = findings.every(({ code }) => code === 'not-a-triangle' || code === 'bad-sharpness');
  const all = canConnect ? [...findings, ...missingEdges(cage)] : findings;
  return all.length > 0 ? all : ownFindings(cage, 'errors');
});

const schemeWarnings = cachedByTopology((cage) => ownFindings(cage, 'warnings'));

function ownFindings(cage: Cage, kind: 'errors' | 'warnings'): Finding[] {
  return traitsOf(cage)[kind]?.(cage, { options: optionsOf(cage), tags: resolveTags(cage) }) ?? [];
}

function optionErrors(cage: Cage): Finding[] {
  const values = optionsOf(cage);
  return traitsOf(cage).options.flatMap((option) => {
    const problem = optionProblem(option, values[option.name]);
    return problem ? { code: 'bad-option', element: WHOLE_CAGE, describe: () => problem } : [];
  });
}

function faceErrors(cage: Cage): Finding[] {
  const { faceOffsets, faceVertices } = cage;
  const vertexCount = vertexCountOf(cage);
  const findings: Finding[] = [];
  const report = (index: number, code: string, problem: string): void => {
    findings.push({ code, element: { kind: 'face', index }, describe: () => `Face ${index} ${problem}.` });
  };
  for (let face = 0; face < faceCountOf(cage); face++) {
    const sides = faceOffsets[face + 1] - faceOffsets[face];
    if (sides < 3) report(face, 'face-too-small', `needs at least 3 vertices, but has ${sides}`);
    else if (sides > 3 && needsTriangles(cage)) {
      report(
        face,
        'not-a-triangle',
        `has ${sides} sides, but the scheme ${cage.scheme} takes only triangles; triangulate it`,
      );
    }
    for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) {
      if (faceVertices[corner] >= 0 && faceVertices[corner] < vertexCount) continue;
      report(face, 'index-out-of-range', `uses vertex ${faceVertices[corner]}, but there are ${vertexCount}`);
      break;
    }
  }
  return findings;
}

function tagErrors(cage: Cage): Finding[] {
  const findings: Finding[] = [];
  const checkIndices = (
    kind: 'crease' | 'corner' | 'hole' | TipKind,
    indices: Int32Array,
    noun: string,
    count: number,
  ): void => {
    indices.forEach((value, i) => {
      if (value >= 0 && value < count) return;
      findings.push({
        code: 'index-out-of-range',
        element: kind === 'cone' || kind === 'cusp' ? WHOLE_CAGE : { kind, index: kind === 'crease' ? i >> 1 : i },
        describe: () => `A ${kind} names ${noun} ${value}, but there are ${count}.`,
      });
    });
  };
  checkIndices('hole', cage.holes, 'face', faceCountOf(cage));
  for (const kind of TIP_KINDS) checkIndices(kind, cage[TIP_FIELDS[kind]], 'vertex', vertexCountOf(cage));
  for (const [kind, tags] of [['crease', cage.creases] as const, ['corner', cage.corners] as const]) {
    checkIndices(kind, tags.vertices, 'vertex', vertexCountOf(cage));
    tags.sharpness.forEach((sharpness, index) => {
      if (sharpness >= 0) return;
      const describe = (): string => `The sharpness of a ${kind} must be a number from 0 up.`;
      findings.push({ code: 'bad-sharpness', element: { kind, index }, describe });
    });
  }
  return findings;
}

function missingEdges(cage: Cage): Finding[] {
  const topology = topologyOf(cage);
  const findings: Finding[] = [];
  for (let index = 0; index < cage.creases.sharpness.length; index++) {
    const a = cage.creases.vertices[2 * index];
    const b = cage.creases.vertices[2 * index + 1];
    if (findEdge(topology, a, b) >= 0) continue;
    findings.push({
      code: 'missing-edge',
      element: { kind: 'crease', index },
      describe: (name) => `No face has an edge between ${name(a)} and ${name(b)}, so it cannot be creased.`,
    });
  }
  return findings;
}

const topologyWarnings = cachedByTopology((cage): Finding[] => {
  const topology = topologyOf(cage);
  const { faces, nonManifold, nonManifoldEdges } = incidenceOf(topology);
  const findings = nonManifoldEdges.some((count) => count > 0) ? edgeWarnings(cage) : [];
  const repeats = new Map<number, number>();
  if (nonManifold.includes(1)) {
    const seenIn = new Int32Array(topology.vertexCount).fill(-1);
    topology.cornerVertex.forEach((vertex, corner) => {
      if (seenIn[vertex] === topology.cornerFace[corner]) repeats.set(seenIn[vertex], vertex);
      seenIn[vertex] = topology.cornerFace[corner];
    });
  }
  for (const [index, vertex] of repeats) {
    const describe: Finding['describe'] = (name) => `Face ${index} uses vertex ${name(vertex)} more than once.`;
    findings.push({ code: 'repeated-vertex', element: { kind: 'face', index }, describe });
  }
  const repeated = new Set(repeats.values());
  const keyPoints = new Set(keyPointsOf(cage.handles));
  const warn = (index: number, code: string, problem: string): void => {
    findings.push({
      code,
      element: { kind: 'vertex', index },
      describe: (name) => `Vertex ${name(index)} ${problem}.`,
    });
  };
  for (let vertex = 0; vertex < topology.vertexCount; vertex++) {
    if (faces[vertex] === 0 && !keyPoints.has(vertex)) warn(vertex, 'unused-vertex', 'belongs to no face');
    else if (nonManifold[vertex] && nonManifoldEdges[vertex] === 0 && !repeated.has(vertex)) {
      warn(vertex, 'non-manifold-vertex', 'joins faces that share no edge there, so it is kept as a sharp corner');
    }
  }
  if (!resolveTags(cage).hidden.includes(0)) {
    const cause = cage.boundary === 'none' ? 'is a hole or touches the boundary, whose mode is none' : 'is a hole';
    findings.push({ code: 'no-surface', element: WHOLE_CAGE, describe: () => `No surface: every face ${cause}.` });
  }
  return findings;
});

/** Flipped faces, and the non-manifold edges that they do not explain. */
function edgeWarnings(cage: Cage): Finding[] {
  const topology = topologyOf(cage);
  const { cornerEdge, cornerFace, edgeKind, edgeFaceCounts, edgeVertices } = topology;
  const flipped = new Set(flippedFaces(topology));
  const findings: Finding[] = [...flipped].map((index) => ({
    code: 'flipped-face',
    element: { kind: 'face', index },
    describe: (name) => {
      const reversed = Array.from(verticesOfFace(cage, index).subarray(0, 8), name).reverse();
      const advice = verticesOfFace(cage, index).length > 8 ? '' : ` to ${reversed.join(' ')}`;
      return `Face ${index} is wound against its neighbours, which makes their shared edges sharp; reverse it${advice}.`;
    },
  }));
  const explained = new Uint8Array(topology.edgeCount);
  cornerEdge.forEach((edge, corner) => (explained[edge] |= Number(flipped.has(cornerFace[corner]))));
  const seen = new Int32Array(topology.edgeCount);
  cornerEdge.forEach((edge, corner) => {
    const count = edgeFaceCounts[edge];
    if (edgeKind[edge] !== NON_MANIFOLD_EDGE || count < 2 || (count === 2 && explained[edge])) return;
    // The face that made the edge non-manifold: the third, or the second of a one-sided piece.
    if (++seen[edge] !== Math.min(count, 3)) return;
    const cause = count > 2 ? `has ${count} faces` : 'joins the front of the surface to its back';
    findings.push({
      code: 'non-manifold-edge',
      element: { kind: 'face', index: cornerFace[corner] },
      describe: (name) =>
        `The edge from ${name(edgeVertices[2 * edge])} to ${name(edgeVertices[2 * edge + 1])} ${cause}, so it is kept sharp.`,
    });
  });
  return findings;
}
