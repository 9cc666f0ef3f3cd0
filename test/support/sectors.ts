import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { curvatureAt } from '../../src/analysis/curvature';
import { faceCountOf, verticesOfFace, withPositions } from '../../src/mesh/cage';
import { parseScheme } from '../../src/mesh/scheme-options';
import { cageOf, range } from './shapes';

/**
 * A disc of n grids round vertex 0. Point (i, j) of sector s lies at i e(s) + j e(s + 1), and is vertex `at(s, i, j)`.
 * Face 0 is the one at the centre in sector 0, with u along e(0).
 */
export function sectorDisc(n, size, scheme, height = (x, y) => 0 * x * y) {
  const at = (s, i, j) => {
    if (i === 0) return j === 0 ? 0 : at(s + 1, j, 0);
    return 1 + (((s + n) % n) * size + i - 1) * (size + 1) + j;
  };
  const [points, faces] = [[[0, 0, height(0, 0)]], []];
  for (const s of range(n)) {
    const [a, b] = [s, s + 1].map((k) => (2 * Math.PI * k) / n);
    for (const i of range(size)) {
      for (const j of range(size + 1)) {
        const [x, y] = [Math.cos, Math.sin].map((wave) => (i + 1) * wave(a) + j * wave(b));
        points.push([x, y, height(x, y)]);
        if (j < size) faces.push([at(s, i, j), at(s, i + 1, j), at(s, i + 1, j + 1), at(s, i, j + 1)]);
      }
    }
  }
  return { cage: cageOf(points, faces, parseScheme(scheme)), at };
}

/** Vertex 0 of a disc or of a refined one, then E(0), F(0), E(1) and so on. */
export function centreRing(cage) {
  const fan = range(faceCountOf(cage)).filter((face) => verticesOfFace(cage, face)[0] === 0);
  return [0, ...fan.flatMap((face) => [...verticesOfFace(cage, face).subarray(1, 3)])];
}

/** What `step` does to the ring of a disc's centre, read off unit vectors. */
export function ringMatrix(cage, step) {
  const ring = centreRing(cage);
  const matrix = Matrix.zeros(ring.length, ring.length);
  for (let first = 0; first < ring.length; first += 3) {
    const columns = ring.slice(first, first + 3);
    const positions = new Float64Array(cage.positions.length);
    columns.forEach((vertex, axis) => (positions[3 * vertex + axis] = 1));
    const fine = step(withPositions(cage, positions));
    centreRing(fine).forEach((vertex, row) =>
      columns.forEach((_, axis) => matrix.set(row, first + axis, fine.positions[3 * vertex + axis])),
    );
  }
  return matrix;
}

export function largestCurvature(point) {
  const { max, min } = curvatureAt(point);
  return Math.max(max, -min);
}

/** As [real, imaginary], the largest first. */
export function eigenvaluesOf(matrix) {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return realEigenvalues
    .map((real, k) => [real, imaginaryEigenvalues[k]])
    .sort((a, b) => Math.hypot(...b) - Math.hypot(...a));
}

/** How many of the eigenvalues lie within the tolerance of a number. */
export function multiplicity(eigenvalues, [real, imaginary = 0], tolerance) {
  return eigenvalues.filter(([x, y]) => Math.hypot(x - real, y - imaginary) <= tolerance).length;
}
