import { InputError } from '../../numerics/input-error';
import type { Task } from '../../numerics/task';
import { type CurveSchemeChoice, curveOptionsOf } from '../../splines/curve';
import { maskIn, type MaskRows } from '../../splines/mask';
import { judgeCutting } from '../../splines/schemes/corner-cutting';
import { fourPointMask } from '../../splines/schemes/masks';
import { checkMask, classSumsOf, type MaskCheck } from './masks';

export type Judgement = Pick<MaskCheck, 'order' | 'summary'>;

/** How smooth the limit is, for the curve schemes whose options can spoil it. */
export function judgeCurveScheme(choice: CurveSchemeChoice, task: Task): Judgement | undefined {
  const options = curveOptionsOf(choice);
  if (choice.scheme === 'corner_cutting') return judgeCutting(options);
  if (choice.scheme === 'four_point') return judgeMask([fourPointMask(Number(options.tension))], task);
  return choice.scheme === 'mask' ? judgeMask(maskIn(options), task) : undefined;
}

/** Throws `InputError` for a mask whose points would depend on where the origin is. */
export function judgeMask(mask: MaskRows, task: Task): Judgement {
  const check = checkMask(mask, task);
  if (check.affine) return check;
  const sums = classSumsOf(mask).map((sum) => Number(sum.toPrecision(6)));
  const kinds = mask.length === 1 ? 'at even and at odd places' : 'of the four kinds of new point';
  throw new InputError('bad-mask', `The weights ${kinds} must have one sum other than 0, but have ${sums.join(', ')}.`);
}
