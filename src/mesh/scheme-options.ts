import { InputError } from '../numerics/input-error';
import { type Cage, SCHEME_NAMES, type SchemeName, type SchemeOptions } from './cage';
import { traitsOf } from './scheme-traits';
import type { SchemeOption } from './schemes/traits';

/** A scheme with the options that are set. */
export type SchemeChoice = Pick<Cage, 'scheme' | 'schemeOptions'>;

/** The same as text, with plain numbers and words: `loop`, or `loop(alpha: 0.5)`. */
export type SchemeText = SchemeName | `${SchemeName}(${string})`;

/** Every option of the scheme, with the defaults filled in. */
export function optionsOf(choice: SchemeChoice): SchemeOptions {
  const { options } = traitsOf(choice);
  return Object.fromEntries(
    options.map((option) => [option.name, choice.schemeOptions[option.name] ?? option.default]),
  );
}

/** Keeps only the scheme's own options that differ from their defaults, in the order of its table. */
export function chooseScheme(scheme: SchemeName, given: SchemeOptions = {}): SchemeChoice {
  const set = traitsOf({ scheme }).options.filter(({ name, default: usual }) => (given[name] ?? usual) !== usual);
  return { scheme, schemeOptions: Object.fromEntries(set.map(({ name }) => [name, given[name]])) };
}

/** True when some option differs from its default. */
export function hasOptions({ scheme, schemeOptions }: SchemeChoice): boolean {
  return Object.keys(chooseScheme(scheme, schemeOptions).schemeOptions).length > 0;
}

/** As a `scheme` line has it. `parseScheme` reads it back exactly. */
export function schemeText({ scheme, schemeOptions }: SchemeChoice): SchemeText {
  const set = Object.entries(chooseScheme(scheme, schemeOptions).schemeOptions);
  return set.length > 0 ? `${scheme}(${set.map(([name, value]) => `${name}: ${value}`).join(', ')})` : scheme;
}

/** As in "standard, first_attempt or a number from 0 to 1". */
export function valuesText({ range, integer, words = {} }: SchemeOption): string {
  return listed([
    ...Object.keys(words),
    ...(range ? [`a ${integer ? 'whole ' : ''}number from ${range[0]} to ${range[1]}`] : []),
  ]);
}

/** Why the option cannot have the value, as a sentence, if it cannot. */
export function optionProblem(option: SchemeOption, value: unknown): string | undefined {
  const { name, range, integer, words = {} } = option;
  if (typeof value === 'string' && Object.hasOwn(words, value)) return undefined;
  const isNumber = typeof value === 'number' && (!integer || Number.isInteger(value));
  if (isNumber && range && value >= range[0] && value <= range[1]) return undefined;
  return `'${name}' is ${valuesText(option)}, not ${typeof value === 'number' ? value : shown(String(value))}.`;
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Reads a `SchemeText`, whose numbers may also be fractions such as `-1/16`. Throws `InputError`. */
export function parseScheme(text: string): SchemeChoice {
  const [, written = text, inside = ''] = /^(\w+)\s*\((.*)\)$/s.exec(String(text).trim()) ?? [];
  const scheme = SCHEME_NAMES.find((name) => name === written);
  if (!scheme) throw new InputError('unknown-option', `The scheme must be ${listed(SCHEME_NAMES)}.`);
  const { options } = traitsOf({ scheme });
  const given: Record<string, number | string> = {};
  for (const part of inside.trim() ? inside.split(',') : []) {
    const [name, value, ...more] = part.split(':').map((each) => each.trim());
    const option = options.find((each) => each.name === name);
    if (!option || !value || more.length > 0) {
      const known = listed(options.map((each) => `'${each.name}: VALUE'`)) || 'no options';
      throw new InputError('unknown-argument', `The scheme ${scheme} takes ${known}, not ${shown(part.trim())}.`);
    }
    if (name in given) throw new InputError('duplicate-argument', `'${name}' is given twice.`);
    const terms = value.split('/').map((term) => term.trim());
    const isNumber = terms.length <= 2 && terms.every((term) => NUMBER.test(term));
    given[name] = isNumber ? Number(terms[0]) / Number(terms[1] ?? 1) : value;
    const problem = optionProblem(option, given[name]);
    if (problem) throw new InputError('bad-option', problem);
  }
  return chooseScheme(scheme, given);
}

/** What a file that says `own` is read as. To ask for its own scheme by the bare name keeps its options. */
export function overrideScheme(own: SchemeChoice, asked: SchemeText | undefined): SchemeChoice {
  return asked === undefined || asked === own.scheme ? chooseScheme(own.scheme, own.schemeOptions) : parseScheme(asked);
}

function listed(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}

function shown(text: string): string {
  return `'${text.slice(0, 40).replace(/[^ -~]/g, '?')}'`;
}
