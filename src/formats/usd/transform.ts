import { Matrix4 } from 'three/src/math/Matrix4.js';
import { Quaternion } from 'three/src/math/Quaternion.js';
import { quote } from '../notice';
import type { Prim } from './prim';

const AXES = ['X', 'Y', 'Z'];

/** From the prim's own coordinates to those of the stage. */
export function worldTransform(prim: Prim, parent: Matrix4): Matrix4 {
  const result = parent.clone();
  for (const entry of prim.strings('xformOpOrder')) {
    if (entry === '!resetXformStack!') {
      result.identity();
      continue;
    }
    const matrix = operationOf(prim, entry.replace('!invert!', ''));
    result.multiply(entry.startsWith('!invert!') ? matrix.invert() : matrix);
  }
  return result;
}

function operationOf(prim: Prim, name: string): Matrix4 {
  const [, kind, axes] = /^xformOp:(translate|scale|rotate|orient|transform)([XYZ]{0,3})(?::|$)/.exec(name) ?? [];
  if (!kind || (kind === 'rotate' && !axes))
    prim.fail('xformOpOrder', `names the unknown operation ${quote(name)}`, 'unknown-option');
  const values = prim.numbers(name);
  const matrix = new Matrix4();
  if (values.length === 0) return matrix;
  const size = { orient: 4, transform: 16 }[kind] ?? (axes.length || 3);
  if (values.length !== size) prim.fail(name, `has ${values.length} numbers, not ${size}`, 'bad-count');
  // USD's rows multiply row vectors, which is the order in which three.js stores its columns.
  if (kind === 'transform') return matrix.fromArray(values);
  if (kind === 'orient')
    return matrix.makeRotationFromQuaternion(new Quaternion(values[1], values[2], values[3], values[0]).normalize());

  const idle = kind === 'scale' ? 1 : 0;
  const [x, y, z] = size === 3 ? values : AXES.map((axis) => (axis === axes ? values[0] : idle));
  if (kind === 'translate') return matrix.makeTranslation(x, y, z);
  if (kind === 'scale') return matrix.makeScale(x, y, z);
  // The axis that is named first turns first.
  for (const axis of axes as Iterable<'X' | 'Y' | 'Z'>) {
    matrix.premultiply(new Matrix4()[`makeRotation${axis}`](({ X: x, Y: y, Z: z }[axis] * Math.PI) / 180));
  }
  return matrix;
}
