// Turns a plan into edits without parsing, so that each step of a drag costs next to nothing.
import { numberText } from '../../formats/text';
import type { Vector } from '../../numerics/vector';
import type { Span, TextEdit } from '../model';
import { keepingComment } from './layout';

/** The part of an expression that takes up what is added to it. */
export interface Slot extends Span {
  /** A `number` is rewritten. A `term` is the ` + 0.5` or ` + (0, 0, 1)` at the end, and may be empty. */
  readonly form: 'number' | 'term';
  readonly values: readonly number[];
  /** The component of the step that goes to each value. */
  readonly axes: readonly number[];
  /** Where a bracket must open, for an expression that binds less tightly than a sum. */
  readonly bracket?: number;
}

export interface ShiftPlan {
  readonly statement: Span;
  readonly slots: readonly Slot[];
}

export interface SlidePlan extends ShiftPlan {
  readonly value: number;
  readonly step: number;
  readonly isLiteral: boolean;
  /** Set when only the decimal point of the value keeps the slider from counting in whole numbers. */
  readonly needsPoint: boolean;
}

export function moveEdits(text: string, plans: readonly ShiftPlan[], by: Vector): TextEdit[] {
  return plans.flatMap(({ statement, slots }) =>
    keepingComment(
      text,
      statement,
      slots.flatMap((slot) => slotEdits(slot, by)),
    ),
  );
}

export function slideEdits(text: string, plan: SlidePlan, value: number): TextEdit[] {
  if (value === plan.value) return [];
  if (!plan.isLiteral) {
    const by = roundedTo(value - plan.value, Math.max(decimalsOf(plan.step), decimalsOf(value)));
    return moveEdits(text, [plan], [by, 0, 0]);
  }
  const [{ start, end }] = plan.slots;
  const written = plan.needsPoint && Number.isInteger(value) ? value.toFixed(1) : numberText(value + 0);
  return keepingComment(text, plan.statement, [{ start, end, text: written }]);
}

/** The multiple of `step` nearest to `value`, without the noise of binary fractions. */
export function snapped(value: number, step: number): number {
  return roundedTo(Math.round(value / step) * step, decimalsOf(step));
}

/** The sum as one would do it on paper: 0.1 and 0.2 make 0.3. */
export function decimalSum(a: number, b: number): number {
  return roundedTo(a + b, Math.max(decimalsOf(a), decimalsOf(b)));
}

/** The largest power of ten that is at most `size`. */
export function roundStep(size: number): number {
  return Number(`1e${Math.floor(Math.log10(size))}`);
}

function slotEdits({ start, end, form, values, axes, bracket }: Slot, by: Vector): TextEdit[] {
  if (axes.every((axis) => by[axis] === 0)) return [];
  const sums = values.map((value, i) => decimalSum(value, by[axes[i]]));
  if (form === 'number') return [{ start, end, text: numberText(sums[0]) }];
  const term = sums.every((sum) => sum === 0)
    ? ''
    : sums.length > 1
      ? ` + (${sums.map(numberText).join(', ')})`
      : ` ${sums[0] < 0 ? '-' : '+'} ${numberText(Math.abs(sums[0]))}`;
  if (bracket === undefined) return [{ start, end, text: term }];
  return [
    { start: bracket, end: bracket, text: '(' },
    { start, end, text: `)${term}` },
  ];
}

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Math.max(0, (digits.split('.')[1]?.length ?? 0) - Number(exponent));
}

/** Adding 0 turns -0 into 0. */
function roundedTo(value: number, decimals: number): number {
  return (decimals > 100 ? value : Number(value.toFixed(decimals))) + 0;
}
