import type { Scheme } from './schemes/scheme';

/** Weights on a ring, in the order of `ringOf`, for two tangents whose cross product is the outward normal. */
export interface TangentMasks {
  readonly along: Float64Array;
  readonly across: Float64Array;
  /** Edge j of the ring leaves in the direction cos(j angle) along + sin(j angle) across. */
  readonly angle: number;
}

function ringSize(scheme: Pick<Scheme, 'sides'>, faces: number, closed: boolean): number {
  return faces * (scheme.sides - 2) + (closed ? 1 : 2);
}

/** Gives the vertex the weight that makes the mask sum to `total`. */
export function balance(mask: Float64Array, total: number): Float64Array {
  mask[0] = 0;
  mask[0] = total - mask.reduce((sum, weight) => sum + weight, 0);
  return mask;
}

/** The left eigenvector whose edge weights follow `wave`. */
function modeMask(
  scheme: Pick<Scheme, 'sides' | 'mode'>,
  faces: number,
  closed: boolean,
  angle: number,
  wave: (x: number) => number,
): Float64Array {
  const { edge, face } = scheme.mode(angle);
  const mask = new Float64Array(ringSize(scheme, faces, closed));
  for (let j = 0, at = 1; j < faces; j++) {
    mask[at++] = edge * wave(j * angle);
    if (scheme.sides === 4) mask[at++] = face * (wave(j * angle) + wave((j + 1) * angle));
  }
  return mask;
}

export function smoothPosition(scheme: Pick<Scheme, 'sides' | 'limitWeights'>, valence: number): Float64Array {
  const { edge, face } = scheme.limitWeights(valence);
  const mask = new Float64Array(ringSize(scheme, valence, true));
  for (let at = 1; at < mask.length; at++) mask[at] = scheme.sides === 4 && at % 2 === 0 ? face : edge;
  return balance(mask, 1);
}

/** Halstead, Kass and DeRose 1993, appendix A; Loop 1987, section 4.4. */
export function smoothTangents(scheme: Pick<Scheme, 'sides' | 'mode'>, valence: number): TangentMasks {
  const angle = (2 * Math.PI) / valence;
  if (valence === 2) {
    // Both waves vanish. Among quads the edges and the faces each give a tangent; among triangles there is only one.
    return scheme.sides === 4
      ? { along: Float64Array.of(0, 1, 0, -1, 0), across: Float64Array.of(0, 0, 1, 0, -1), angle }
      : { along: Float64Array.of(0, 1, -1), across: new Float64Array(3), angle };
  }
  const along = modeMask(scheme, valence, true, angle, Math.cos);
  return { along: balance(along, 0), across: balance(modeMask(scheme, valence, true, angle, Math.sin), 0), angle };
}

/**
 * The tangent of the crease, and the dominant mode across the sector beside it (Biermann, Levin and Zorin 2000).
 * Where a sector is so wide that it has no single tangent plane, this is the plane met along the crease.
 */
export function creaseTangents(scheme: Scheme, faces: number): TangentMasks {
  const angle = Math.PI / faces;
  const along = new Float64Array(ringSize(scheme, faces, false));
  const last = along.length - 1;
  along[1] = 1;
  along[last] = -1;
  const across = faces === 1 ? new Float64Array(along.length) : modeMask(scheme, faces, false, angle, Math.sin);
  if (faces === 1) across[1] = across[last] = 1;
  else {
    // The eigenvector's equation at the crease's end: lambda a = a/2 + centre/8 + what its neighbours take from it.
    const { edge, face } = scheme.sideInfluence;
    const taken = scheme.sides === 4 ? face * across[2] + edge * across[3] : edge * across[2];
    const inside = across.reduce((sum, weight) => sum + weight, 0);
    across[1] = across[last] = (taken - inside / 8) / (scheme.mode(angle).eigenvalue - 1 / 4);
  }
  return { along, across: balance(across, 0), angle };
}

/**
 * The same at an extraordinary vertex of a crease under the 3-5 rule (Schweitzer 1996, section 3.1.2). With two faces
 * the mode across ties with another, so the plane is not certain.
 */
export function piecewiseCreaseTangents(scheme: Scheme, faces: number): TangentMasks {
  const tangents = creaseTangents(scheme, faces);
  if (faces === 1) return tangents;
  const across = modeMask(scheme, faces, false, tangents.angle, Math.sin);
  across[1] = across[across.length - 1] = -across.reduce((sum, weight) => sum + weight, 0) / 2;
  return { ...tangents, across };
}

/** In a narrow sector the two sharp edges span the tangent plane. A wider one has none, and is shaded like a crease. */
export function cornerTangents(scheme: Scheme, faces: number): TangentMasks {
  return 2 * faces >= scheme.regularValence ? creaseTangents(scheme, faces) : sharpEdgeTangents(scheme, faces);
}

/** The two sharp edges of a sector. Under the 3-5 rule they span the tangent plane at any corner (section 3.1.3). */
export function sharpEdgeTangents(scheme: Scheme, faces: number): TangentMasks {
  const along = new Float64Array(ringSize(scheme, faces, false));
  const across = along.slice();
  along[1] = across[across.length - 1] = 1;
  return { along: balance(along, 0), across: balance(across, 0), angle: Math.PI / (2 * faces) };
}
