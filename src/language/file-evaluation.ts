import { newSmoothnessWarnings, smoothnessWarnings } from '../analysis/smoothness/warnings';
import { quote } from '../formats/notice';
import { sizeOf } from '../formats/shape';
import type { Cage } from '../mesh/cage';
import type { Fault } from '../mesh/validate';
import type { Task } from '../numerics/task';
import type { Vector } from '../numerics/vector';
import { cloudOf } from '../operations/input';
import type { Operation, Outcome, Remark, Report } from '../operations/operation';
import type { Budget } from './budget';
import { GLOBAL_SCOPE } from './builtins';
import { type ValueCache, callKey } from './cache';
import { buildCage } from './cage-block';
import { CallKeys } from './call-keys';
import { ALREADY_REPORTED, Diagnostics, SourceError } from './diagnostics';
import type { Importer } from './imports';
import { type Host, Interpreter } from './interpreter';
import { memoizeCall } from './memoize-call';
import type { CallResult, Definition, Model, Parameter, Shape, Span } from './model';
import { parse } from './parser';
import {
  type CageBlock,
  type Call,
  type Let,
  type Param,
  type Show,
  type Statement,
  type Word,
  spanOf,
} from './syntax';
import { type Scope, type Value, forEachLeaf, is, isShape, mismatch, vectorOf } from './values';

export interface FileContext {
  readonly budget: Budget;
  readonly cache: ValueCache;
  readonly importer: Importer;
  readonly overrides?: ReadonlyMap<string, number>;
  readonly onResult?: (result: CallResult) => void;
}

export function evaluateFile(text: string, context: FileContext): Model {
  return new FileEvaluation(text, context).run();
}

interface Binding {
  /** The number of its statement. Only later statements see it, which is why nothing can be recursive. */
  readonly order: number;
  /** Undefined when the definition failed. */
  readonly value?: Value;
  readonly incomplete?: boolean;
}

class FileEvaluation implements Host {
  readonly meter: Budget;
  private readonly diagnostics = new Diagnostics();
  private readonly interpreter: Interpreter;
  private readonly statements: readonly Statement[];
  private readonly bindings = new Map<string, Binding>();
  private readonly definedNames = new Set<string>();
  private readonly definitions: Definition[] = [];
  private readonly parameters: Parameter[] = [];
  private readonly reports = new Map<Shape, Report>();
  private readonly names = new Map<Shape, string>();
  /** Set by a line so broken that it may have defined any name. */
  private namesLost = false;
  /** Set once the current statement has used an incomplete value. Its own faults may then be mere consequences. */
  private tainted = false;
  private callKeys?: CallKeys;

  constructor(
    private readonly text: string,
    private readonly context: FileContext,
  ) {
    this.meter = context.budget;
    this.interpreter = new Interpreter(this);
    this.statements = parse(text, this.diagnostics, context.budget.task);
  }

  run(): Model {
    const { statements, definitions, parameters } = this;
    for (const statement of statements) {
      if (statement.kind !== 'show' && statement.name) this.definedNames.add(statement.name.text);
    }
    statements.forEach((statement, order) => {
      if (statement.kind === 'show' || (statement.kind === 'broken' && statement.keyword === 'show')) return;
      const { name } = statement;
      if (statement.kind !== 'broken') this.define(statement, order);
      else if (name && !this.bindings.has(name.text)) this.bindings.set(name.text, { order });
      else this.namesLost = true;
    });
    const shows = statements.filter((statement) => statement.kind === 'show');
    const shown = shows.length > 0 ? this.show(shows) : this.lastShape();
    const imports = [...this.context.importer.paths];
    return { diagnostics: this.diagnostics.list(), definitions, parameters, shown, imports };
  }

  perform(operation: Operation, args: Record<string, unknown>, call: Call): Value {
    const { budget, cache, importer, onResult } = this.context;
    const compute = (given: typeof args): Outcome =>
      withTarget(operation, given, operation.call(given, { task: budget.task, load: importer.load.bind(importer) }));
    budget.startOperation();
    const outcome = operation.readsFiles ? compute(args) : memoizeCall(cache, operation.name, args, compute);
    if (outcome.report?.deviation && !operation.readsFiles) cache.markDear(outcome);
    budget.addFaces(sizeOf(outcome.shape));
    for (const { severity, code, message } of this.tainted ? [] : remarksOn(outcome, args, budget.task)) {
      this.diagnostics.add(severity, code, message, call);
    }
    if (outcome.report) this.reports.set(outcome.shape, outcome.report);
    if (outcome.incomplete) this.tainted = true;
    if (this.callKeys) onResult?.({ key: this.callKeys.next(call), shape: outcome.shape, report: outcome.report });
    return outcome.shape;
  }

  nameOf(shape: Shape): string | undefined {
    return this.names.get(shape);
  }

  explainMissing(name: Word): Error | undefined {
    if (!this.definedNames.has(name.text)) return this.namesLost ? ALREADY_REPORTED : undefined;
    return new SourceError(
      'used-before-definition',
      `${quote(name.text)} can be used only below its definition.`,
      name,
    );
  }

  private scopeBefore(order: number): Scope {
    const { bindings } = this;
    return {
      outer: GLOBAL_SCOPE,
      names: () => bindings.keys(),
      lookup: (name) => {
        const binding = bindings.get(name);
        if (!binding || binding.order >= order) return undefined;
        if (binding.value === undefined) throw ALREADY_REPORTED;
        if (binding.incomplete) this.tainted = true;
        return binding.value;
      },
    };
  }

  private readonly attempt = <S extends Span>(span: S, run: (span: S) => void): boolean => {
    try {
      this.meter.startLine();
      this.meter.spend(1);
      run(span);
      return true;
    } catch (error) {
      this.diagnostics.addThrown(error, span, this.tainted);
      return false;
    }
  };

  private define(statement: Param | Let | CageBlock, order: number): void {
    const { kind, name } = statement;
    if (this.bindings.has(name.text)) {
      this.diagnostics.add('error', 'duplicate-name', `${quote(name.text)} is already defined.`, name);
      return;
    }
    const scope = this.scopeBefore(order);
    let value = undefined as Value | undefined;
    this.callKeys = new CallKeys(this.text, name.text);
    this.tainted = false;
    this.attempt(name, () => {
      if (statement.kind === 'let') value = this.interpreter.evaluate(statement.value, scope);
      else value = statement.kind === 'param' ? this.parameter(statement, scope) : this.cage(statement, scope);
    });
    const incomplete = this.tainted;
    this.bindings.set(name.text, { order, value, incomplete });
    const shape = value !== undefined && isShape(value) ? value : undefined;
    if (shape && !this.names.has(shape)) this.names.set(shape, name.text);
    const report = shape && this.reports.get(shape);
    this.definitions.push({
      name: name.text,
      kind,
      span: spanOf(statement),
      nameSpan: spanOf(name),
      ...(shape && { shape }),
      ...(value !== undefined && listFactsOf(value)),
      ...(report && { report }),
      ...(incomplete ? { incomplete } : {}),
    });
  }

  private parameter({ name, value: expression, range: ends }: Param, scope: Scope): number {
    const written = this.interpreter.number(expression, scope);
    const value = this.context.overrides?.get(name.text) ?? written;
    if (!Number.isFinite(value)) throw new SourceError('not-finite', `${quote(name.text)} is set to ${value}.`, name);
    const [min, max] = ends?.map((end) => this.interpreter.number(end, scope)) ?? [-Infinity, Infinity];
    if (ends && min >= max) {
      const span = { start: ends[0].start, end: ends[1].end };
      throw new SourceError('out-of-range', 'A range goes from a smaller number to a larger one.', span);
    }
    if (value < min || value > max) {
      const message = `${quote(name.text)} is ${value}, outside its range ${min}..${max}.`;
      this.diagnostics.add('warning', 'out-of-range', message, expression);
    }
    this.parameters.push({
      name: name.text,
      value,
      valueSpan: spanOf(expression),
      ...(ends && { range: { min, max } }),
    });
    return value;
  }

  private cage(block: CageBlock, scope: Scope): Cage | undefined {
    const { interpreter, diagnostics, attempt } = this;
    const { cache } = this.context;
    const key = callKey('cage', block.name.text);
    const earlier = cache.recall<Cage>(key);
    const judge = (cage: Cage): Fault[] => smoothnessWarnings(cage, this.meter.task);
    const { cage, incomplete } = buildCage(block, { interpreter, scope, diagnostics, attempt, earlier, judge });
    if (cage) cache.keep(key, cage);
    this.tainted ||= incomplete;
    return cage;
  }

  private show(statements: readonly Show[]): Model['shown'] {
    const scope = this.scopeBefore(Infinity);
    const shown = new Map<string, Shape>();
    for (const item of statements.flatMap(({ items }) => items)) {
      this.tainted = false;
      this.callKeys = new CallKeys(this.text);
      this.attempt(item, () => {
        const value = this.interpreter.evaluate(item, scope);
        const shapes = new Set<Shape>();
        forEachLeaf(value, this.meter, (leaf) => {
          if (!isShape(leaf)) throw mismatch({ value: leaf, span: item }, 'a shape to show');
          shapes.add(leaf);
        });
        const name = shownName(item, this.text);
        [...shapes].forEach((shape, index) => shown.set(is(value, 'list') ? `${name}[${index}]` : name, shape));
      });
    }
    return Array.from(shown, ([name, shape]) => {
      const { report } = this.definitions.find((other) => other.name === name) ?? { report: this.reports.get(shape) };
      return { name, shape, ...(report && { report }) };
    });
  }

  private lastShape(): Model['shown'] {
    const last = this.definitions.findLast(({ shape }) => shape);
    return last?.shape ? [{ name: last.name, shape: last.shape, ...(last.report && { report: last.report }) }] : [];
  }
}

/** Any operation may make a vertex at which the scheme fails. Only the first to do so is blamed. */
function remarksOn({ shape, remarks = [] }: Outcome, args: Record<string, unknown>, task: Task): readonly Remark[] {
  if (shape.kind !== 'cage') return remarks;
  const [warning] = smoothnessWarnings(shape, task);
  if (!warning || remarks.some(({ code }) => code === warning.code)) return remarks;
  const sources = Object.values(args).flat() as (Partial<Cage> | undefined)[];
  const cages = sources.filter((source): source is Cage => source?.kind === 'cage');
  return [...remarks, ...newSmoothnessWarnings(shape, cages, task)];
}

/** Judges by the ends, so that naming a long list again and again costs nothing. */
function listFactsOf(value: Value): Pick<Definition, 'list'> {
  if (!is(value, 'list') || value.items.length === 0) return {};
  const count = value.items.length;
  const ends = [value.items[0], value.items[count - 1]];
  if (ends.every((item) => is(item, 'curve'))) return { list: { of: 'curves', count } };
  return ends.every(vectorOf) ? { list: { of: 'points', count } } : {};
}

/** A fit's target is its scan or its points, or else the shape that it was made from. */
function withTarget({ parameters }: Operation, args: Readonly<Record<string, unknown>>, outcome: Outcome): Outcome {
  const { report } = outcome;
  if (!report?.deviation || report.target) return outcome;
  const candidates = [...parameters.filter(({ type }) => type === 'cage or points'), ...parameters.slice(0, 1)];
  const target = candidates
    .map(({ name, type }) => (type === 'points' ? cloudOf(args[name] as Vector[]) : (args[name] as Value)))
    .find(isShape);
  return { ...outcome, report: { ...report, target } };
}

/** What an item of `show` is called: the name that it is, or else its text. */
export function shownName(item: Show['items'][number], text: string): string {
  return item.kind === 'name' ? item.text : text.slice(item.start, item.end);
}
