import type { NamedShape, Shape } from '../formats/shape';
import type { Task } from '../numerics/task';
import type { Vector } from '../numerics/vector';
import type { Report } from '../operations/operation';

export type { Shape };

/** Offsets into the source text in UTF-16 code units; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface TextEdit extends Span {
  readonly text: string;
}

export interface Diagnostic extends Span {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
  /** Set when a word in the span is probably a slip for another. */
  readonly slip?: { readonly written: string; readonly meant: string };
}

export interface Source {
  /** Absolute. Imports are resolved against its folder. */
  readonly path: string;
  readonly text: string;
}

/** The evaluator's only way to other files. */
export interface FileReader {
  /** The absolute path that `path`, written in the file `from`, stands for. */
  resolve(path: string, from: string): string;
  /** Changes whenever the content may have. Throws `InputError` when the file is missing or out of bounds. */
  version(path: string): string;
  /** Throws `InputError` like `version`. */
  read(path: string): Uint8Array;
}

/** A point that curves are made from, and the expressions that give it. */
export interface CurvePoint {
  readonly position: Vector;
  readonly sources: readonly Span[];
}

export interface Definition {
  readonly name: string;
  readonly kind: 'param' | 'let' | 'cage';
  readonly span: Span;
  readonly nameSpan: Span;
  /** Set when the definition's value is a shape. */
  readonly shape?: Shape;
  /** Set when it is a list of points or of curves. */
  readonly list?: { readonly of: 'points' | 'curves'; readonly count: number };
  /** What the operation that made the value measured. */
  readonly report?: Report;
  /** The points in the text that the shape's curves follow. */
  readonly curvePoints?: readonly CurvePoint[];
  /** True when a faulty line, here or in a definition used here, was left out of the value. */
  readonly incomplete?: boolean;
}

export interface Parameter {
  readonly name: string;
  readonly value: number;
  readonly valueSpan: Span;
  readonly range?: { readonly min: number; readonly max: number };
}

/** Everything that a `.cage` file evaluates to. A faulty file still gives its sound parts. */
export interface Model {
  readonly diagnostics: readonly Diagnostic[];
  readonly definitions: readonly Definition[];
  readonly parameters: readonly Parameter[];
  readonly shown: readonly (NamedShape & Pick<Definition, 'report' | 'curvePoints'>)[];
  /** Absolute paths of all files read or looked for, directly or not. */
  readonly imports: readonly string[];
}

/** What one call of an operation gave. */
export interface CallResult {
  /** Tells the call from the file's others, and stays the same through edits elsewhere. */
  readonly key: string;
  readonly shape: Shape;
  readonly report?: Report;
}

export interface EvaluationTask extends Task {
  /** Hears of each result as it comes, which may be long before the whole file is done. */
  onResult?(source: Source, result: CallResult): void;
}

export interface EvaluationOptions {
  /** Values that replace those of `param` definitions. */
  readonly overrides?: ReadonlyMap<string, number>;
  readonly task?: EvaluationTask;
}

/** Remembers values between calls, so that an edit recomputes only what depends on it. */
export interface Evaluator {
  /** Throws nothing but `Cancelled`. */
  evaluate(source: Source, options?: EvaluationOptions): Model;
}
