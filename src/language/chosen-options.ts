import { quote } from '../formats/notice';
import { type Choice, type Chosen, optionValuesText } from '../operations/operation';
import type { CurveOption, CurveSchemeOptions, NumberList } from '../splines/line';
import { assertLength } from './budget';
import { SourceError } from './diagnostics';
import { matchArguments } from './match-arguments';
import { type Evaluation, readValue } from './scheme-call';
import type { Call, Expression } from './syntax';
import { type Meter, type Scope, type Value, is, mismatch } from './values';

type Context = Evaluation & { readonly meter: Meter };

/** Evaluates and checks the options in `bspline(degree: 2, knots: [0, 1, 3])`. Those at their defaults are left out. */
export function readChosen({ name, options = [] }: Choice, call: Call, scope: Scope, context: Context): Chosen {
  const names = options.map((option) => option.name);
  const given: Record<string, CurveSchemeOptions[string]> = {};
  matchArguments(call, names, `${name}(${names.join(', ')})`).forEach((expression, index) => {
    const option = options[index];
    const value = expression ? readOption(option, expression, scope, context) : option.default;
    if (value !== option.default) given[option.name] = value;
  });
  return { name, options: given };
}

function readOption(
  option: CurveOption,
  expression: Expression,
  scope: Scope,
  context: Context,
): CurveSchemeOptions[string] {
  const bare = expression.kind === 'name' ? expression.text : undefined;
  const isWord =
    bare !== undefined && (Object.hasOwn(option.words ?? {}, bare) || context.find(bare, scope) === undefined);
  if (!option.lists || isWord) return readValue(option, expression, scope, context);
  const value = context.evaluate(expression, scope);
  if (is(value, 'list')) return listOf(value, option, expression, context.meter);
  if (typeof value !== 'string' && !(typeof value === 'number' && option.range)) {
    throw mismatch({ value, span: expression }, optionValuesText(option));
  }
  return readValue(option, expression, scope, { evaluate: () => value, find: () => value });
}

function listOf(list: Value, { name, range, lists = 1 }: CurveOption, span: Expression, meter: Meter): NumberList {
  const [least, most] = range ?? [-Infinity, Infinity];
  let count = 0;
  const read = (value: Value, depth: number): unknown => {
    if (is(value, 'list') && depth < lists) {
      if (value.items.length === 0) throw new SourceError('empty-list', `${quote(name)} has an empty list.`, span);
      assertLength((count += value.items.length));
      meter.spend(value.items.length);
      return value.items.map((item) => read(item, depth + 1));
    }
    if (typeof value !== 'number') throw mismatch({ value, span }, `each item of ${quote(name)} to be a number`);
    if (value >= least && value <= most) return value;
    throw new SourceError(
      'out-of-range',
      `The items of ${quote(name)} are from ${least} to ${most}, not ${value}.`,
      span,
    );
  };
  return read(list, 0) as NumberList;
}
