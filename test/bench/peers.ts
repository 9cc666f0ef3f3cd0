import { BufferAttribute, BufferGeometry } from 'three';
import { LoopSubdivision } from 'three-subdivide';
import { triangulate } from '../../src/mesh/triangulate';
import { runOpenSubdiv } from '../support/opensubdiv/run';
import { timeMs } from './timing';

/** OpenSubdiv's median times, each by the faster of its two routes. */
export function timeOpenSubdiv(cage, level, runs) {
  return runOpenSubdiv('timings', { ...cage, uvs: undefined }, level, runs);
}

/** It takes about a minute for this many. */
const MOST_TRIANGLES = 1_000_000;

/** One run. It does less: Loop steps of the triangulated cage, with no creases and no limit. */
export function timeThreeSubdivide(cage, level) {
  const { positions, faceVertices } = triangulate(cage);
  if ((faceVertices.length / 3) * 4 ** level > MOST_TRIANGLES) return undefined;
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new BufferAttribute(Float32Array.from(positions), 3));
  geometry.setIndex(new BufferAttribute(Uint32Array.from(faceVertices), 1));
  geometry.computeVertexNormals();
  return timeMs(() => LoopSubdivision.modify(geometry, level, { split: false }));
}
