import type { TangentMasks } from '../ring-masks';

/**
 * What a vertex of a level has round it in one sector. Its ring lists the points of the faces, counter-clockwise; then
 * those of the two sharp edges, unless it is `round`; then that of the vertex, if it is `pinned`.
 */
export interface RingKind {
  readonly faces: number;
  readonly round: boolean;
  readonly pinned: boolean;
}

/** A vector that halves at each step: its weights on the ring, and how much of it each face has. */
export interface Mode {
  readonly mask: Float64Array;
  readonly shares: Float64Array;
}

/** A ring's limit, and the modes that decide how the surface looks there. The rest of a ring vanishes faster. */
export interface RingModes extends TangentMasks {
  readonly position: Float64Array;
  readonly modes: readonly Mode[];
}

/** Larger rings are rare, and only the latest is kept. */
const MOST_KNOWN_FACES = 64;
const known: RingModes[] = [];
let latest: { key: number; modes: RingModes } | undefined;

/**
 * The round ring without a pin is Doo and Sabin's. The others are ours, made in its image: with the regular number of
 * faces they are the biquadratic B-spline with a clamped end, and a sharp edge is always Chaikin's curve.
 */
export function modesOf(kind: RingKind): RingModes {
  const key = 4 * kind.faces + 2 * Number(kind.round) + Number(kind.pinned);
  if (kind.faces <= MOST_KNOWN_FACES) return (known[key] ??= deriveModes(kind));
  if (latest?.key !== key) latest = { key, modes: deriveModes(kind) };
  return latest.modes;
}

function deriveModes(kind: RingKind): RingModes {
  const size = kind.faces + (kind.round ? 0 : 2) + Number(kind.pinned);
  const free = kind.round ? roundModes(kind.faces, size) : creaseModes(kind.faces, size);
  if (!kind.pinned) return free;

  const position = new Float64Array(size);
  position[size - 1] = 1;
  const inwards = free.position.map((weight, i) => weight - position[i]);
  // A lone face between two sharp edges lies at their sum.
  const isRegular = !kind.round && kind.faces === 1;
  const towardsPin = { mask: inwards, shares: new Float64Array(kind.faces).fill(isRegular ? 2 : 1) };
  if (isRegular) return { ...free, position, across: inwards, modes: [towardsPin] };
  const across = kind.round ? free.across : free.across.map((weight, i) => weight + inwards[i]);
  return { ...free, position, across, modes: [...free.modes, towardsPin] };
}

/** A wave over the faces, which lie halfway between the edges. */
function waveOf(wave: (x: number) => number, faces: number, angle: number): Float64Array {
  return Float64Array.from({ length: faces }, (_, j) => wave((j + 1 / 2) * angle));
}

/** The mode that takes a wave's part out of the faces. */
function projection(shares: Float64Array, size: number): Mode {
  const square = shares.reduce((sum, share) => sum + share * share, 0);
  const mask = new Float64Array(size);
  // With two faces round a vertex, one of the waves is nothing but rounding.
  if (square > 1e-9) shares.forEach((share, j) => (mask[j] = share / square));
  return { mask, shares };
}

function roundModes(faces: number, size: number): RingModes {
  const angle = (2 * Math.PI) / faces;
  const modes = [Math.cos, Math.sin].map((wave) =>
    projection(faces > 1 ? waveOf(wave, faces, angle) : new Float64Array(1), size),
  );
  const position = new Float64Array(size).fill(1 / faces, 0, faces);
  return { position, along: modes[0].mask, across: modes[1].mask, angle, modes };
}

function creaseModes(faces: number, size: number): RingModes {
  const angle = Math.PI / faces;
  const position = new Float64Array(size).fill(1 / 2, faces, faces + 2);
  const along = position.map((weight, i) => (i === faces ? weight : -weight));
  // The first and the last face keep abreast of their edges.
  const shares = waveOf(Math.cos, faces, angle).map((share) => (faces > 1 ? share / Math.cos(angle / 2) : 0));
  const across = projection(waveOf(Math.sin, faces, angle), size);
  across.mask.fill(-across.mask.reduce((sum, weight) => sum + weight, 0) / 2, faces, faces + 2);
  return { position, along, across: across.mask, angle, modes: [{ mask: along, shares }, across] };
}
