import type { Deviation } from '../analysis/deviation';
import type { Shape } from '../formats/shape';
import type { Cage, SchemeName } from '../mesh/cage';
import type { PointCloud } from '../mesh/point-cloud';
import { type SchemeText, valuesText } from '../mesh/scheme-options';
import type { Place } from '../modeling/interpolation/places';
import type { Task } from '../numerics/task';
import type { Vector } from '../numerics/vector';
import type { Curve } from '../splines/curve';
import type { CurveOption, CurveSchemeOptions } from '../splines/line';
import type { Network } from '../splines/network';

/** With the name of its definition, if it has one, for messages. */
export interface NamedCurve {
  readonly curve: Curve;
  readonly name?: string;
}

/** A function of the file, such as `t => (cos(t), sin(t), 0)`. Its points are finite. Let what it throws pass. */
export type PointFunction = (t: number) => Vector;

/** What an operation receives for each type of parameter. src/language/arguments.ts converts and checks them. */
export interface ParameterTypes {
  shape: Shape;
  cage: Cage;
  /** One cage, or lists of them. */
  cages: Cage[];
  /** A list of points becomes a cloud. */
  'cage or points': Cage | PointCloud;
  curve: Curve;
  /** One curve, or lists of them. A network stands for its curves. */
  curves: NamedCurve[];
  /** A network, or the curves to make one of. */
  network: Network | NamedCurve[];
  /** Lists of the curves of the first argument, by their numbers. They may be written as the curves themselves. */
  loops: number[][];
  number: number;
  /** One number, or a list of some. `min` and `max` bound each. */
  numbers: number[];
  integer: number;
  boolean: boolean;
  string: string;
  point: Vector;
  /** A list of points, or a cloud. */
  points: Vector[];
  /** A list of lists of points. */
  rows: Vector[][];
  /** Rows of points, or a cage that should have some. */
  grid: Cage | Vector[][];
  'points or function': Vector[] | PointFunction;
  'number or point': number | Vector;
  /** A unit vector, written as a point or as the bare word `x`, `y` or `z`. */
  axis: Vector;
  /** One of the parameter's `choices`, written as a bare word. */
  option: string | Chosen;
  /** Vertices of the parameter's cage (see `of`), by name or as in `[0, 3]`. */
  vertices: number[];
  /** Edges of that cage, by their ends, as in `[[0, 1], [1, 2]]`. */
  edges: (readonly [number, number])[];
  /** Faces of that cage, in the order given, by group or as in `[0, 3]`. */
  faces: number[];
  /** Vectors at places of that cage's surface, as in `[[a, (0, 0, 1)], [lid, 0.5, 0.5, (0, 0, 1)]]`. */
  'vectors at places': (Place & { vector: Vector })[];
  /** The same, as unit vectors. */
  normals: (Place & { normal: Vector })[];
  /** One number for all its vertices, or numbers at some, as in `[[a, 0.4], [lid, 2]]`. `min` and `max` bound each. */
  'numbers at vertices': number | { vertex: number; value: number }[];
}

export interface Choice<Name extends string = string> {
  readonly name: Name;
  /** One line. */
  readonly description: string;
  /** What may follow it in brackets, where the parameter is `withOptions`. */
  readonly options?: readonly CurveOption[];
}

/** A choice, with those of its options that are set. */
export interface Chosen<Name extends string = string> {
  readonly name: Name;
  readonly options: CurveSchemeOptions;
}

/** A parameter is required unless it has a `default` or is `optional`. */
export interface OperationParameter {
  readonly name: string;
  readonly type: keyof ParameterTypes;
  readonly doc: string;
  readonly default?: number | string | boolean;
  /** May be left out although no one value is its default; `doc` says what happens then. */
  readonly optional?: boolean;
  /** For a selection: the earlier parameter whose cage it selects from. Without it, the first. */
  readonly of?: string;
  readonly choices?: readonly Choice[];
  /** Set when a choice may have options, as in `bspline(degree: 2)`. The operation then gets a `Chosen`. */
  readonly withOptions?: boolean;
  readonly min?: number;
  readonly max?: number;
}

/** A palette command that applies the operation to a shape. */
export interface Action {
  readonly command: string;
  readonly title: string;
  /** The parameter that gets the shape. Without it, the first. */
  readonly on?: string;
  /** The parameters to ask the user for. Of a list of them, the user gives one. */
  readonly ask: readonly (string | readonly string[])[];
  /** Answers to offer for parameters that have no default. A `tolerance` is a fraction of the shape's diagonal. */
  readonly suggest?: Readonly<Record<string, number | string>>;
  /** The only options to offer for a cage of such a scheme. */
  readonly optionsFor?: Partial<Record<SchemeName, readonly string[]>>;
  /** Ends the name of the new definition, as in `tub_fitted`. */
  readonly suffix: string;
}

/** What an operation that approximates has measured. */
export interface Report {
  readonly summary: string;
  readonly maxError?: number;
  /** The preview colours the surface by it. */
  readonly deviation?: Deviation;
  /** What the preview offers to compare the result with. The evaluator fills it in from the arguments. */
  readonly target?: Shape;
}

export interface Remark {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
}

export interface Outcome {
  readonly shape: Shape;
  readonly report?: Report;
  /** Each becomes a diagnostic at the call. The shape stays usable, even after an error. */
  readonly remarks?: readonly Remark[];
  /** Set when an error among the remarks has left parts of the shape out. */
  readonly incomplete?: boolean;
}

export interface OperationContext {
  readonly task: Task;
  /** Reads a file, given relative to the one being evaluated. */
  load(path: string, options: { scheme?: SchemeText; name?: string }): Outcome;
}

interface Description<Parameters> {
  readonly name: string;
  readonly family: 'Input' | 'Primitives' | 'Transforms' | 'Editing' | 'Cages' | 'Curves' | 'Fitting';
  readonly summary: string;
  /** Markdown paragraphs for the reference page. */
  readonly details?: string;
  readonly parameters: Parameters;
  /** One definition, which may use the cage `tub` of examples/tub.cage. */
  readonly example: string;
  readonly action?: Action | readonly Action[];
  /** Set when the result depends on more than the arguments, so that they cannot be its cache key. */
  readonly readsFiles?: boolean;
}

export interface Operation extends Description<readonly OperationParameter[]> {
  /** Throws `InputError` for input that it cannot use. */
  call(args: Readonly<Record<string, unknown>>, context: OperationContext): Outcome;
}

type ArgumentOf<P extends OperationParameter> =
  | (P extends { choices: readonly Choice<infer Name>[] }
      ? P extends { withOptions: true }
        ? Chosen<Name>
        : Name
      : ParameterTypes[P['type']])
  | (P extends { optional: true } ? undefined : never);

/** Derives the types of `call`'s arguments from the parameter list. */
export function defineOperation<const Parameters extends readonly OperationParameter[]>(
  entry: Description<Parameters> & {
    call(args: { [P in Parameters[number] as P['name']]: ArgumentOf<P> }, context: OperationContext): Outcome;
  },
): Operation {
  return entry as Operation;
}

export function actionsOf({ action = [] }: Operation): Action[] {
  return [action].flat();
}

export function choicesOf<Name extends string>(descriptions: Record<Name, string>): Choice<Name>[] {
  return (Object.keys(descriptions) as Name[]).map((name) => ({ name, description: descriptions[name] }));
}

/** As in "even, or a list". */
export function optionValuesText(option: CurveOption): string {
  return option.lists ? `${valuesText(option)}, or a list` : valuesText(option);
}

export function perAxis(value: number | Vector): Vector {
  return typeof value === 'number' ? [value, value, value] : value;
}

export function isRequired(parameter: OperationParameter): boolean {
  return parameter.default === undefined && !parameter.optional;
}

/** The name of the parameter whose cage a selection is taken from. */
export function subjectOf({ parameters }: Operation, parameter: OperationParameter): string {
  return parameter.of ?? parameters[0].name;
}

/** The default as it is written in a file. */
export function defaultText(parameter: OperationParameter): string | undefined {
  return parameter.type === 'string' ? JSON.stringify(parameter.default) : parameter.default?.toString();
}

/** As in `subdivide(cage, levels: 1)`. */
export function signatureOf({ name, parameters }: Operation): string {
  const parts = parameters.map((parameter) =>
    isRequired(parameter) ? parameter.name : `${parameter.name}: ${defaultText(parameter) ?? '...'}`,
  );
  return `${name}(${parts.join(', ')})`;
}
