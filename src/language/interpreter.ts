import { counted, quote } from '../formats/notice';
import { InputError } from '../numerics/input-error';
import { scale } from '../numerics/vector';
import type { Operation } from '../operations/operation';
import { type ArgumentContext, readArguments } from './arguments';
import { assertLength } from './budget';
import { GLOBAL_SCOPE } from './builtins';
import { SourceError } from './diagnostics';
import { LANGUAGE_LIMITS } from './limits';
import { matchArguments, missingArgument } from './match-arguments';
import { Members } from './members';
import type { Shape } from './model';
import { finite, operate } from './operators';
import type { Binary, Call, Comprehension, Expression, Word } from './syntax';
import {
  type Builtin,
  type Closure,
  type Meter,
  type Operand,
  type Scope,
  type Value,
  asBoolean,
  asNumber,
  is,
  isCallable,
  list,
  mismatch,
  point,
  vectorOf,
} from './values';

/** What the interpreter leaves to the file being evaluated. */
export interface Host {
  readonly meter: Meter;
  perform(operation: Operation, args: Record<string, unknown>, call: Call): Value;
  /** The first definition that has the shape as its value. */
  nameOf?(shape: Shape): string | undefined;
  /** What to throw for a name that no scope has, when there is more to say than that it is unknown. */
  explainMissing(name: Word): Error | undefined;
}

export class Interpreter implements ArgumentContext {
  readonly meter: Meter;
  readonly members: Members;
  private depth = 0;
  private readonly running = new Set<Closure>();

  constructor(private readonly host: Host) {
    this.meter = host.meter;
    this.members = new Members(host.meter);
  }

  /** Throws `SourceError`, placed at the innermost expression that is at fault. */
  evaluate(expression: Expression, scope: Scope): Value {
    if (expression.kind === 'number') return expression.value;
    try {
      if (++this.depth > LANGUAGE_LIMITS.depth) {
        throw new InputError('too-deep', `Calls and expressions may be ${LANGUAGE_LIMITS.depth} deep at most.`);
      }
      this.meter.spend(1);
      return this.compute(expression, scope);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof SourceError) throw error;
      throw new SourceError(error.code, error.message, expression);
    } finally {
      this.depth--;
    }
  }

  operand(expression: Expression, scope: Scope): Operand {
    return { value: this.evaluate(expression, scope), span: expression };
  }

  find(name: string, scope: Scope | undefined, wanted?: (value: Value) => boolean): Value | undefined {
    for (; scope; scope = scope.outer) {
      const value = scope.lookup(name);
      if (value !== undefined && (!wanted || wanted(value))) return value;
    }
    return undefined;
  }

  nameOf(shape: Shape): string | undefined {
    return this.host.nameOf?.(shape);
  }

  private compute(node: Exclude<Expression, { kind: 'number' }>, scope: Scope): Value {
    switch (node.kind) {
      case 'literal':
        return node.value;
      case 'name':
        return this.named(node, scope);
      case 'parentheses':
        return this.evaluate(node.inner, scope);
      case 'tuple': {
        if (node.items.length !== 3) {
          throw new InputError('wrong-type', `A point has three coordinates, not ${node.items.length}.`);
        }
        const [x, y, z] = node.items;
        return point([this.number(x, scope), this.number(y, scope), this.number(z, scope)]);
      }
      case 'list':
        this.meter.spend(node.items.length);
        return list(node.items.map((item) => this.evaluate(item, scope)));
      case 'comprehension':
        return this.comprehend(node, scope);
      case 'lambda':
        return { kind: 'closure', lambda: node, scope };
      case 'unary':
        return unary(node.operator, this.operand(node.operand, scope));
      case 'binary':
        return this.binary(node, scope);
      case 'conditional':
        return this.evaluate(asBoolean(this.operand(node.condition, scope)) ? node.then : node.otherwise, scope);
      case 'member':
        return this.members.member(this.evaluate(node.object, scope), node.member.text, node.member);
      case 'index':
        return this.members.item(this.operand(node.object, scope), this.operand(node.index, scope));
      case 'call':
        return this.call(node, scope);
    }
  }

  number(expression: Expression, scope: Scope): number {
    return expression.kind === 'number' ? expression.value : asNumber(this.operand(expression, scope));
  }

  private named(name: Word, scope: Scope): Value {
    const value = this.find(name.text, scope) ?? this.unknown(name, scope);
    // Shapes often take an operation's name. If the `box` of `subdivide(box)` is lost or comes later, that is the fault.
    const isBuiltIn = is(value, 'operation') && value === GLOBAL_SCOPE.lookup(name.text);
    const fault = isBuiltIn && this.host.explainMissing(name);
    if (fault) throw fault;
    return value;
  }

  private unknown(name: Word, scope: Scope): never {
    function* candidates(): Iterable<string> {
      for (let next: Scope | undefined = scope; next; next = next.outer) yield* next.names();
    }
    throw (
      this.host.explainMissing(name) ??
      new SourceError('unknown-name', `${quote(name.text)} is not defined.`, name, { word: name.text, candidates })
    );
  }

  private binary({ operator, left, right }: Binary, scope: Scope): Value {
    if (operator !== 'and' && operator !== 'or') {
      return finite(operate(operator, this.evaluate(left, scope), this.evaluate(right, scope), this.meter));
    }
    const first = asBoolean(this.operand(left, scope));
    return first === (operator === 'or') ? first : asBoolean(this.operand(right, scope));
  }

  private comprehend({ body, clauses }: Comprehension, outermost: Scope): Value {
    const items: Value[] = [];
    const run = (clause: number, scope: Scope): void => {
      this.meter.spend(1);
      if (clause === clauses.length) return assertLength(items.push(this.evaluate(body, scope)));
      const { variable, expression } = clauses[clause];
      const operand = this.operand(expression, scope);
      if (!variable) return asBoolean(operand) ? run(clause + 1, scope) : undefined;
      for (const item of this.members.items(operand)) run(clause + 1, new Variables(scope, [variable], [item]));
    };
    // Each clause is a level of the stack, like a bracket.
    this.depth += clauses.length;
    try {
      run(0, outermost);
    } finally {
      this.depth -= clauses.length;
    }
    return list(items);
  }

  private call(call: Call, scope: Scope): Value {
    const { callee } = call;
    // `let length = 2` hides the function as a value, but `length(p)` can only mean the function.
    const named = callee.kind === 'name' ? this.find(callee.text, scope, isCallable) : undefined;
    const target = named ?? this.evaluate(callee, scope);
    if (is(target, 'closure')) return this.callClosure(target, call, scope);
    if (is(target, 'builtin')) return this.callBuiltin(target, call, scope);
    if (!is(target, 'operation')) throw mismatch({ value: target, span: callee }, 'a function');
    const args = readArguments(target.operation, call, scope, this);
    try {
      return this.host.perform(target.operation, args, call);
    } catch (error) {
      throw placedAtCurve(error, call, args[target.operation.parameters[0]?.name]);
    }
  }

  private callBuiltin({ arity: [least, most], call: compute }: Builtin, call: Call, scope: Scope): Value {
    const { args } = call;
    const label = args.find((argument) => argument.label)?.label;
    if (label) throw new SourceError('unknown-argument', `The arguments of ${calleeName(call)} have no names.`, label);
    if (args.length < least || args.length > most) {
      const bound = least === most ? '' : args.length < least ? 'at least ' : 'at most ';
      const count = counted(args.length < least ? least : most, 'argument');
      const code = args.length < least ? 'missing-argument' : 'too-many-arguments';
      throw new InputError(code, `${calleeName(call)} takes ${bound}${count}, not ${args.length}.`);
    }
    this.meter.spend(args.length);
    const operands = args.map(({ value }) => this.operand(value, scope));
    return finite(compute(operands, this.meter));
  }

  private callClosure(closure: Closure, call: Call, scope: Scope): Value {
    const { parameters } = closure.lambda;
    this.meter.spend(parameters.length);
    const names = parameters.map(({ text }) => text);
    const signature = `${calleeName(call)}(${names.join(', ')})`;
    const values = matchArguments(call, names, signature).map((argument, index) => {
      if (!argument) throw missingArgument(call, names[index], signature);
      return this.evaluate(argument, scope);
    });
    return this.apply(closure, values);
  }

  apply(closure: Closure, values: readonly Value[]): Value {
    const { parameters, body } = closure.lambda;
    if (this.running.has(closure)) throw new InputError('recursion', 'A function may not call itself.');
    this.running.add(closure);
    try {
      return this.evaluate(body, new Variables(closure.scope, parameters, values));
    } finally {
      this.running.delete(closure);
    }
  }
}

class Variables implements Scope {
  readonly local = true;

  constructor(
    readonly outer: Scope,
    private readonly words: readonly Word[],
    private readonly values: readonly Value[],
  ) {}

  lookup(name: string): Value | undefined {
    for (let i = 0; i < this.words.length; i++) if (this.words[i].text === name) return this.values[i];
    return undefined;
  }

  names(): string[] {
    return this.words.map(({ text }) => text);
  }
}

/** Moves a complaint about one curve to that curve, if the call lists them one by one. */
function placedAtCurve(error: unknown, call: Call, curves: unknown): unknown {
  const written = call.args[0]?.value;
  if (!(error instanceof InputError) || !error.element || !('index' in error.element)) return error;
  const isListed = written?.kind === 'list' && Array.isArray(curves) && curves.length === written.items.length;
  const item = isListed && (error.element.kind as string) === 'curve' && written.items[error.element.index];
  return item ? new SourceError(error.code, error.message, item) : error;
}

function calleeName({ callee }: Call): string {
  return callee.kind === 'name' ? callee.text : callee.kind === 'member' ? callee.member.text : 'function';
}

function unary(operator: string, operand: Operand): Value {
  if (operator === 'not') return !asBoolean(operand);
  const factor = operator === '-' ? -1 : 1;
  const vector = vectorOf(operand.value);
  return vector ? point(scale(vector, factor)) : factor * asNumber(operand);
}
