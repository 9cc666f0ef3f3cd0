import type { SchemeName } from '../mesh/cage';
import { type SchemeChoice, chooseScheme, optionProblem, valuesText } from '../mesh/scheme-options';
import { traitsOf } from '../mesh/scheme-traits';
import type { SchemeOption } from '../mesh/schemes/traits';
import { SourceError } from './diagnostics';
import { matchArguments } from './match-arguments';
import type { Call, Expression } from './syntax';
import { type Scope, type Value, mismatch } from './values';

export interface Evaluation {
  evaluate(expression: Expression, scope: Scope): Value;
  find(name: string, scope: Scope): Value | undefined;
}

/** Evaluates and checks the options in `loop(alpha: 0.5)`. */
export function readSchemeCall(scheme: SchemeName, call: Call, scope: Scope, context: Evaluation): SchemeChoice {
  const { options } = traitsOf({ scheme });
  const names = options.map(({ name }) => name);
  const given: Record<string, number | string> = {};
  matchArguments(call, names, `${scheme}(${names.join(', ')})`).forEach((expression, index) => {
    if (expression) given[names[index]] = readValue(options[index], expression, scope, context);
  });
  return chooseScheme(scheme, given);
}

export function readValue(
  option: SchemeOption,
  expression: Expression,
  scope: Scope,
  context: Evaluation,
): number | string {
  const words = Object.keys(option.words ?? {});
  const bare = expression.kind === 'name' ? expression.text : undefined;
  const isUnknown = bare !== undefined && words.length > 0 && context.find(bare, scope) === undefined;
  const value = bare !== undefined && (words.includes(bare) || isUnknown) ? bare : context.evaluate(expression, scope);
  if (typeof value !== 'number' && typeof value !== 'string') {
    throw mismatch({ value, span: expression }, valuesText(option));
  }
  const problem = optionProblem(option, value);
  if (!problem) return value;
  if (typeof value === 'number') throw new SourceError('out-of-range', problem, expression);
  throw new SourceError('unknown-option', problem, expression, { word: value, candidates: () => words });
}
