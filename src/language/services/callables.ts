import { SCHEME_NAMES } from '../../mesh/cage';
import { traitsOf } from '../../mesh/scheme-traits';
import {
  type Choice,
  type Operation,
  type OperationParameter,
  choicesOf,
  isRequired,
  signatureOf,
} from '../../operations/operation';
import { OPERATIONS } from '../../operations/table';
import { GLOBAL_SCOPE } from '../builtins';
import { endOfLine, startOfLine } from '../lines';
import type { Span } from '../model';
import type { Call, Word } from '../syntax';
import { is } from '../values';
import { code, paragraphs, plain, withoutLinks } from './markdown';
import type { Definer, ParsedFile } from './parsed-file';
import { BUILTIN_DOCS } from './vocabulary';

/** An operation, a built-in function, a function of the file or a scheme with its options, as the editor describes it. */
export interface Callable {
  readonly name: string;
  readonly parameters: readonly CallableParameter[];
  /** Markdown. */
  readonly summary: string;
  readonly takesLabels: boolean;
  readonly operation?: Operation;
  readonly isScheme?: boolean;
  /** Set when the file gives it the name. */
  readonly definition?: Definer;
}

export interface CallableParameter {
  readonly name: string;
  /** As the signature shows it. */
  readonly label: string;
  /** Markdown. */
  readonly doc?: string;
  /** For an operation or a scheme. */
  readonly declared?: OperationParameter;
  /** For a function of the file. */
  readonly word?: Word;
}

// The table does not say how its types are written. A test holds these two to what the interpreter does.
const SELECTIONS: readonly OperationParameter['type'][] = [
  'vertices',
  'edges',
  'faces',
  'normals',
  'vectors at places',
  'numbers at vertices',
];
const AXES = ['x', 'y', 'z'].map((name): Choice => ({ name, description: `The ${name} axis.` }));

/** What `name(` calls at the offset. A definition hides a built-in there only if it is a function itself. */
export function callableNamed(file: ParsedFile, name: string, offset: number): Callable | undefined {
  const definition = file.definitionSeenFrom(offset, name);
  const target = definition?.kind === 'let' ? file.unaliased(definition.value) : undefined;
  if (definition && target?.kind === 'lambda') {
    const parameters = target.parameters.map((word) => ({ name: word.text, label: word.text, word }));
    return { name, parameters, summary: commentOn(file, definition), takesLabels: true, definition };
  }
  const renamed = target?.kind === 'name' && globalCallable(target.text);
  return renamed ? { ...renamed, definition } : (globalCallable(name) ?? SCHEMES.get(name));
}

// A name that curves share with surfaces stands for the surface's scheme, whose options include the curve's.
const SCHEMES = new Map(
  [
    ...OPERATIONS.flatMap(({ parameters }) => parameters.flatMap((each) => (each.withOptions && each.choices) || [])),
    ...SCHEME_NAMES.map((name) => ({ name, ...traitsOf({ scheme: name }) })),
  ].map((choice) => [choice.name, describeScheme(choice)]),
);

function describeScheme({ name: scheme, description, options = [] }: Choice): Callable {
  const parameters = options.map(({ name, doc, default: usual, range, integer, words, lists }) => {
    const type = lists ? 'numbers' : !range ? 'option' : integer ? 'integer' : 'number';
    const choices = words && choicesOf(words);
    const declared: OperationParameter = { name, type, doc, default: usual, choices, min: range?.[0], max: range?.[1] };
    return { name, label: `${name}: ${usual}`, doc: describeParameter(declared), declared };
  });
  return { name: scheme, parameters, summary: description, takesLabels: true, isScheme: true };
}

const GLOBALS = new Map([...GLOBAL_SCOPE.names()].map((name) => [name, describeGlobal(name)]));

export function globalCallable(name: string): Callable | undefined {
  return GLOBALS.get(name);
}

function describeGlobal(name: string): Callable | undefined {
  const value = GLOBAL_SCOPE.lookup(name);
  if (value === undefined) return undefined;
  if (is(value, 'operation')) return describeOperation(value.operation);
  if (!is(value, 'builtin')) return undefined;
  const { parameters = ['...'], doc = '' } = BUILTIN_DOCS.get(name) ?? {};
  return { name, parameters: parameters.map((label) => ({ name: label, label })), summary: doc, takesLabels: false };
}

export function labelOf({ name, parameters }: Callable): string {
  return `${name}(${parameters.map(({ label }) => label).join(', ')})`;
}

/** The parameter that an argument goes to, by its label or else by its position. */
export function parameterFor(callable: Callable, position: number, label?: string): CallableParameter | undefined {
  const { parameters } = callable;
  if (label !== undefined) return parameters.find(({ name }) => name === label);
  return (
    parameters[position] ??
    (parameters.at(-1)?.label.endsWith('...') && !callable.operation ? parameters.at(-1) : undefined)
  );
}

/** True where the parts of another argument go by their bare names. */
export function takesSelection(parameter: CallableParameter | undefined): boolean {
  return SELECTIONS.some((type) => type === parameter?.declared?.type);
}

/** The parameter whose shape a selection is taken from. */
export function subjectFor({ parameters }: Callable, parameter?: CallableParameter): CallableParameter | undefined {
  return parameters.find(({ name }) => name === parameter?.declared?.of) ?? parameters[0];
}

/** The bare words that a parameter takes. */
export function optionsOf(parameter: CallableParameter | undefined): readonly Choice[] {
  return parameter?.declared?.choices ?? (parameter?.declared?.type === 'axis' ? AXES : []);
}

export function takesPath({ operation, parameters }: Callable, parameter: CallableParameter | undefined): boolean {
  return !!operation?.readsFiles && parameter === parameters[0];
}

/** True for the parameter that names the faces which an operation makes. */
export function namesGroup({ operation }: Callable, parameter: CallableParameter | undefined): boolean {
  return !operation?.readsFiles && parameter?.declared?.type === 'string' && parameter.name === 'name';
}

/** What a call of a name calls, and the parameter that each of its arguments goes to. */
export function matchCall(
  file: ParsedFile,
  { callee, args }: Call,
): { callable?: Callable; parameters: (CallableParameter | undefined)[] } {
  const callable = callee.kind === 'name' ? callableNamed(file, callee.text, callee.start) : undefined;
  return {
    callable,
    parameters: args.map(({ label }, position) => callable && parameterFor(callable, position, label?.text)),
  };
}

/** The comment behind a statement's first line, or else those directly above it, as Markdown. */
export function commentOn({ text }: ParsedFile, { start, end }: Span): string {
  const lineEnd = endOfLine(text, start);
  const rest = end <= lineEnd ? text.slice(end, lineEnd) : text.slice(start, lineEnd).replace(/^[^"#]*/, '');
  if (rest.trimStart().startsWith('#')) return plain(rest.replace(/^\s*#+/, '').trim());
  const lines: string[] = [];
  for (let at = startOfLine(text, start); at > 0 && lines.length < 10;) {
    const above = startOfLine(text, at - (text.startsWith('\r\n', at - 2) ? 2 : 1));
    const line = text.slice(above, at).trim();
    if (!line.startsWith('#')) return plain(lines.join(' '));
    lines.unshift(line.replace(/^#+\s*/, ''));
    at = above;
  }
  // A comment that starts at the very top is about the file.
  return lines.length < 10 ? '' : plain(lines.join(' '));
}

function describeOperation(operation: Operation): Callable {
  const { name } = operation;
  const parameters = operation.parameters.map((declared) => ({
    name: declared.name,
    label: signatureOf({ ...operation, parameters: [declared] }).slice(name.length + 1, -1),
    doc: describeParameter(declared),
    declared,
  }));
  return { name, parameters, summary: withoutLinks(operation.summary), takesLabels: true, operation };
}

function describeParameter(parameter: OperationParameter): string {
  const { doc, choices = [], min, max } = parameter;
  const bounds = [min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`].filter(Boolean);
  const type = [parameter.type !== 'option' && parameter.type, ...bounds, !isRequired(parameter) && 'optional']
    .filter(Boolean)
    .join(', ');
  return paragraphs(
    withoutLinks(doc) + (type && ` *(${type})*`),
    choices.map(({ name, description }) => `- ${code(name)} ${description}`).join('\n'),
  );
}
