import { quote } from '../../formats/notice';
import { InputError } from '../../numerics/input-error';
import type { Parameter } from '../model';
import { type Expression, type NumberLiteral, spanOf } from '../syntax';
import type { EditedFile } from './edited-file';
import { verticesOf } from './reselect';
import type { Selection } from './selection';
import { roundStep, type ShiftPlan, type SlidePlan, type Slot } from './shift';

const AXES = [0, 1, 2];
const WHOLE_NUMBER = /^-?\d+$/;
/** A slider has between this many steps and ten times as many. */
const SLIDER_STEPS = 50;

/** How the lines of the selected vertices take a move. Throws `InputError` if they have none. */
export function planMove(file: EditedFile, selection: Selection): ShiftPlan[] {
  const source = file.sourceOf(selection.shape, verticesOf(file.require(selection), selection));
  if (!source) throw new InputError('computed', `${quote(selection.shape)} is computed. Bake it to move its vertices.`);
  const lines = file.parsed.indexOf(source.syntax).lines('vertex');
  return source.vertices.map((vertex) => ({
    statement: spanOf(lines[vertex]),
    slots: slotsOfPoint(lines[vertex].value, file.text),
  }));
}

export function planSlide(file: EditedFile, name: string): SlidePlan {
  const parameter = file.model.parameters.find((candidate) => candidate.name === name);
  const statement = file.parsed.definitions.get(name);
  if (!parameter || statement?.kind !== 'param') {
    throw new InputError('changed', `The parameter ${quote(name)} has an error, or is gone.`);
  }
  const { step, needsPoint } = stepOf(file, parameter);
  const slots = [slotOfNumber(statement.value, 0, file.text)];
  const isLiteral = isNumber(statement.value);
  return { statement: spanOf(statement), slots, value: parameter.value, step, isLiteral, needsPoint };
}

/** A parameter counts if it is written in whole numbers only, unless its range is too short for that, like 0..1. */
export function stepOf(file: EditedFile, parameter: Parameter): { step: number; needsPoint: boolean } {
  const { name, value, valueSpan, range } = parameter;
  const ends = file.text.slice(valueSpan.end, file.definitionOf(name)!.span.end);
  const mayCount = !range || ([range.min, range.max].every(Number.isInteger) && range.max - range.min > 1);
  const hasWholeEnds = mayCount && !ends.replace('..', '').includes('.');
  if (hasWholeEnds && WHOLE_NUMBER.test(file.text.slice(valueSpan.start, valueSpan.end))) {
    return { step: 1, needsPoint: false };
  }
  const size = range ? range.max / SLIDER_STEPS - range.min / SLIDER_STEPS : Math.abs(value || 1) / 10;
  return { step: roundStep(size), needsPoint: hasWholeEnds };
}

/** True for a point that is written as three numbers. */
export function isLiteralPoint(point: Expression): boolean {
  return point.kind === 'tuple' && point.items.every(isNumber);
}

export function slotsOfPoint(point: Expression, text: string): Slot[] {
  if (point.kind === 'tuple') return point.items.map((item, axis) => slotOfNumber(item, axis, text));
  if (point.kind === 'binary' && point.operator === '+' && point.right.kind === 'tuple') {
    const { items } = point.right;
    const term = { start: point.left.end, end: point.end };
    if (!items.every(isNumber) || /[#\r\n]/.test(text.slice(term.start, term.end))) {
      return slotsOfPoint(point.right, text);
    }
    return [{ ...term, form: 'term', values: items.map(({ value }) => value), axes: AXES }];
  }
  return [newTerm(point, AXES)];
}

/** Of a sum, the constant at its end or its start takes the change. All that is not a constant stays as it is. */
function slotOfNumber(number: Expression, axis: number, text: string): Slot {
  if (isSum(number) && isNumber(number.right) && !/[#\r\n]/.test(text.slice(number.left.end, number.end))) {
    const value = number.operator === '-' ? -number.right.value : number.right.value;
    return { start: number.left.end, end: number.end, form: 'term', values: [value], axes: [axis] };
  }
  let first = number;
  while (isSum(first)) first = first.left;
  if (!isNumber(first)) return newTerm(number, [axis]);
  return { ...spanOf(first), form: 'number', values: [first.value], axes: [axis] };
}

function newTerm({ kind, start, end }: Expression, axes: readonly number[]): Slot {
  const bracket = kind === 'conditional' ? start : undefined;
  return { start: end, end, form: 'term', values: axes.map(() => 0), axes, bracket };
}

function isSum(
  expression: Expression,
): expression is Extract<Expression, { kind: 'binary' }> & { operator: '+' | '-' } {
  return expression.kind === 'binary' && (expression.operator === '+' || expression.operator === '-');
}

function isNumber(expression: Expression): expression is NumberLiteral {
  return expression.kind === 'number';
}
