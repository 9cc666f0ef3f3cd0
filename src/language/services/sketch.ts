import type { Cage } from '../../mesh/cage';
import { GLOBAL_SCOPE } from '../builtins';
import { buildCage } from '../cage-block';
import { CallKeys } from '../call-keys';
import { ALREADY_REPORTED, Diagnostics, SourceError } from '../diagnostics';
import { type Host, Interpreter } from '../interpreter';
import type { CallResult } from '../model';
import type { CageBlock, CageStatement, Call, Expression } from '../syntax';
import { type Scope, type Value, is, isCallable } from '../values';
import { type Definer, type ParsedFile, lastFrom } from './parsed-file';

/** The steps that one question may take, and what a line of a block counts for. Either way about 10 ms. */
const STEPS = 60_000;
const STEPS_PER_LINE = 15;

/** A result as the evaluator has passed it on: without its shape, if that is too large to copy. */
export type PassedResult = Omit<CallResult, 'shape'> & Partial<CallResult>;

export interface KnownResult extends PassedResult {
  /** Set when the text has been edited since. */
  readonly outdated: boolean;
}

/**
 * The values of a file as far as they can be had at once. Only what is asked for is evaluated, within a small budget,
 * and no operation is ever run: its result is the last that the evaluator has passed on. All else is undefined.
 */
export class Sketch {
  /** The results that the values so far rest on. */
  readonly used: KnownResult[] = [];
  private readonly interpreter: Interpreter;
  private readonly values = new Map<Definer, Value | undefined>();
  private keys?: CallKeys;
  private steps = 0;

  constructor(
    private readonly file: ParsedFile,
    private readonly resultFor: (key: string) => KnownResult | undefined,
  ) {
    const meter = { spend: (steps: number) => this.spend(steps) };
    const perform = (_operation: unknown, _args: unknown, call: Call): Value => this.recall(call);
    this.interpreter = new Recalling({ meter, perform, explainMissing: () => undefined }, (call) => this.recall(call));
  }

  /** @param variables those of enclosing functions and loops, which hide definitions and have no one value */
  valueOf(expression: Expression, variables: readonly string[] = []): Value | undefined {
    const scope = this.scopeAt(expression.start, variables);
    return this.within(expression.start, () => this.interpreter.evaluate(expression, scope));
  }

  /** As `valueOf`, but with a budget of its own, for callers that go through a whole block. */
  afresh(expression: Expression): Value | undefined {
    this.steps = 0;
    return this.valueOf(expression);
  }

  valueOfDefinition(definition: Definer): Value | undefined {
    if (definition.kind === 'broken') return undefined;
    if (!this.values.has(definition)) {
      const value = definition.kind === 'cage' ? this.cageOf(definition) : this.valueOf(definition.value);
      this.values.set(definition, value);
    }
    return this.values.get(definition);
  }

  /** The cage that some lines of a block would make alone. */
  cageOf(block: CageBlock, body: readonly CageStatement[] = block.body): Cage | undefined {
    const attempt = <S>(line: S, run: (line: S) => void): boolean => orUndefined(() => (run(line), true)) ?? false;
    const { interpreter } = this;
    return this.within(block.start, () => {
      // Checked before it is spent, so that a large block does not spoil the budget for the rest.
      if (this.steps + STEPS_PER_LINE * body.length > STEPS) return undefined;
      this.spend(STEPS_PER_LINE * body.length);
      const context = { interpreter, scope: this.scopeAt(block.start), diagnostics: new Diagnostics(), attempt };
      const { cage } = buildCage({ ...block, body }, { ...context, earlier: [] });
      return this.steps > STEPS ? undefined : cage;
    });
  }

  /** The members of a value that is not a shape, as the interpreter would suggest them for a misspelt one. */
  membersOf(value: Value): string[] {
    try {
      this.interpreter.members.member(value, '', { start: 0, end: 0 });
    } catch (error) {
      const names = error instanceof SourceError ? [...(error.misspelt?.candidates() ?? [])] : [];
      return is(value, 'vertex') && !names.includes('index') ? [...names, 'index'] : names;
    }
    return [];
  }

  /** What a call of an operation gave, unless it ran several times. */
  resultOf(call: Call): KnownResult | undefined {
    const keys = this.keysAt(call.start);
    const first = this.resultFor(keys.next(call));
    if (!first || this.resultFor(keys.next(call))) return undefined;
    this.used.push(first);
    return first;
  }

  private spend(steps: number): void {
    if ((this.steps += steps) > STEPS) throw ALREADY_REPORTED;
  }

  private recall(call: Call): Value {
    const result = this.keys && this.resultFor(this.keys.next(call));
    if (!result?.shape) throw ALREADY_REPORTED;
    this.used.push(result);
    return result.shape;
  }

  private keysAt(offset: number): CallKeys {
    const statement = lastFrom(this.file.statements, offset);
    const isShow = statement?.kind === 'show' || (statement?.kind === 'broken' && statement.keyword === 'show');
    return new CallKeys(this.file.text, isShow ? undefined : statement?.name?.text);
  }

  private within<T>(offset: number, compute: () => T): T | undefined {
    const outer = this.keys;
    this.keys = this.keysAt(offset);
    const value = orUndefined(compute);
    this.keys = outer;
    return value;
  }

  private scopeAt(offset: number, variables: readonly string[] = []): Scope {
    const lookup = (name: string): Value | undefined => {
      const definition = this.file.definitionSeenFrom(offset, name);
      if (!definition && !variables.includes(name)) return undefined;
      const value = definition && !variables.includes(name) ? this.valueOfDefinition(definition) : undefined;
      if (value === undefined) throw ALREADY_REPORTED;
      return value;
    };
    return { outer: GLOBAL_SCOPE, lookup, names: () => [] };
  }
}

/** Takes an operation's result without evaluating its arguments, which may be whole cages. */
class Recalling extends Interpreter {
  constructor(
    host: Host,
    private readonly recall: (call: Call) => Value,
  ) {
    super(host);
  }

  override evaluate(expression: Expression, scope: Scope): Value {
    if (expression.kind !== 'call' || expression.callee.kind !== 'name') return super.evaluate(expression, scope);
    const { text } = expression.callee;
    // A definition of that name that has no value here is a large cage or a shape, as in `let box = box(2)`.
    const callee = orUndefined(() => this.find(text, scope, isCallable)) ?? GLOBAL_SCOPE.lookup(text);
    return callee !== undefined && is(callee, 'operation')
      ? this.recall(expression)
      : super.evaluate(expression, scope);
  }
}

/** Faults are the evaluator's to report. */
function orUndefined<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch {
    return undefined;
  }
}
