import { readdirSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { readInput } from '../../src/cli/input';
import { faceCountOf, packFaces, verticesOfFace } from '../../src/mesh/cage';
import { UNWATCHED } from '../../src/numerics/task';
import { range, tagged, torus } from '../support/shapes';

/**
 * A torus with the irregularities of a real model: 4% of its vertices are extraordinary, and every 25th ring of edges
 * is a semi-sharp crease.
 */
export function generatedCage(around, across) {
  const plain = torus(around, across);
  const faces = range(faceCountOf(plain)).map((face) => [...verticesOfFace(plain, face)]);
  for (let j = 2; j < across - 1; j += 5) {
    for (let i = 2; i < around - 2; i += 20) {
      // Turning the edge between two quads leaves two vertices of valence 3 and two of valence 5.
      const [[a, b, e, f], [, c, d]] = faces.slice(i + around * j, i + around * j + 2);
      faces.splice(i + around * j, 2, [a, b, c, f], [c, d, e, f]);
    }
  }
  const rings = range(across).filter((j) => j % 25 === 0);
  const creases = rings.flatMap((j) =>
    range(around).map((i) => [i + around * j, ((i + 1) % around) + around * j, 2.5]),
  );
  return tagged({ ...plain, ...packFaces(faces) }, { creases });
}

/** The names of the cage files in a folder, without their extensions, and their paths. */
export function cageFiles(folder) {
  const names = readdirSync(folder).filter((name) => /\.(obj|cage)$/i.test(name));
  return new Map(names.sort().map((name) => [basename(name, extname(name)), join(folder, name)]));
}

/** An OBJ file names no scheme, so it is taken from a prefix as in `loop_icos.obj`. */
export function readCage(path) {
  const scheme = /^(loop|bilinear)_/.exec(basename(path))?.[1];
  const { model, findings } = readInput(path, { scheme }, UNWATCHED);
  if (!model?.shown.length) throw new Error(`${path}: ${findings[0]?.message ?? 'nothing is shown'}`);
  return model.shown[0].shape;
}
