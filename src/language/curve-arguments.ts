import { counted } from '../formats/notice';
import { curvesOf } from '../formats/shape';
import type { NamedCurve } from '../operations/operation';
import type { Curve } from '../splines/curve';
import { SourceError } from './diagnostics';
import { type Operand, asInteger, asList, is, mismatch } from './values';

/** A network among the leaves stands for its curves. */
export function curvesAmong(leaves: readonly Operand[], nameOf: (curve: Curve) => string | undefined): NamedCurve[] {
  return leaves.flatMap((leaf) => {
    if (!is(leaf.value, 'curve') && !is(leaf.value, 'network')) throw mismatch(leaf, 'a curve, or a list of curves');
    return curvesOf(leaf.value).map((curve) => ({ curve, name: nameOf(curve) }));
  });
}

/** Lists of curves, each given as itself or by its number, as lists of numbers. */
export function loopsAmong(operand: Operand, curves: readonly NamedCurve[]): number[][] {
  const { span } = operand;
  const indices = new Map(curves.map(({ curve }, index) => [curve, index]));
  return asList(operand).map((loop) => {
    if (!is(loop, 'list')) throw mismatch({ value: loop, span }, 'each loop to be a list of curves, as in [[a, b, c]]');
    return loop.items.map((value) => {
      if (!is(value, 'curve') && typeof value !== 'number') throw mismatch({ value, span }, 'a curve or its number');
      const index = is(value, 'curve') ? (indices.get(value) ?? -1) : asInteger({ value, span });
      if (index >= 0 && index < curves.length) return index;
      const among = `the network's ${counted(curves.length, 'curve')}`;
      const message = is(value, 'curve')
        ? `A loop has a curve that is not one of ${among}.`
        : `The index ${index} is out of range for ${among}, counted from 0.`;
      throw new SourceError('index-out-of-range', message, span);
    });
  });
}
