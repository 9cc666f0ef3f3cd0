import { type Cage, vertexCountOf } from '../../mesh/cage';
import type { Choice } from '../../operations/operation';
import { GLOBAL_SCOPE } from '../builtins';
import type { Span } from '../model';
import {
  type CageBlock,
  type CageStatement,
  type Call,
  type Expression,
  type Statement,
  type Word,
  childrenOf,
  valuesOfHandle,
} from '../syntax';
import { is, vectorOf } from '../values';
import {
  type Callable,
  type CallableParameter,
  matchCall,
  optionsOf,
  subjectFor,
  takesPath,
  takesSelection,
} from './callables';
import { type Naming, SIDES, type Variable, namingIn, originsOf } from './origins';
import { type Definer, type ParsedFile, type Role, lastFrom, touches } from './parsed-file';
import type { Sketch } from './sketch';
import { PROPERTIES, choicesFor } from './vocabulary';

/** What every service is given. */
export interface Context {
  readonly file: ParsedFile;
  readonly sketch: Sketch;
}

/** A vertex, UV or group. Operations carry names over, so `fitted.g` is a use of the `g` of the block that was fitted. */
export interface Part {
  readonly kind: 'part';
  readonly role: Role;
  /** Where it is named. With neither, a primitive or an imported file names it. */
  readonly block?: CageBlock;
  readonly naming?: Naming;
  /** Set when it is taken from a shape computed from the block, and not from the block itself. */
  readonly computed?: () => Cage | undefined;
}

export type Meaning =
  | Part
  | { readonly kind: 'definition'; readonly definition: Definer }
  | { readonly kind: 'variable'; readonly word: Word }
  | { readonly kind: 'global'; readonly call?: Call }
  | { readonly kind: 'parameter'; readonly parameter: CallableParameter }
  | { readonly kind: 'option'; readonly choice: Choice }
  | { readonly kind: 'property' | 'path' };

/** A name where it is written, with what it means there. */
export interface Use extends Span {
  readonly text: string;
  readonly meaning: Meaning;
  /** For a member: where the thing that has it ends. */
  readonly objectEnd?: number;
  /** Set for a string in an expression, which cannot lose its quotes. */
  readonly isString?: boolean;
}

/** The names in one statement, in the order of the text. For a block, only its own; its lines are asked for apart. */
export function usesInStatement(context: Context, statement: Statement): Use[] {
  const walk = new Walk(context);
  if (statement.kind !== 'show' && statement.name) {
    walk.add(statement.name, { kind: 'definition', definition: context.file.definitions.get(statement.name.text)! });
  }
  if (statement.kind === 'cage' || statement.kind === 'broken') return walk.uses;
  for (const child of childrenOf(statement).slice(walk.uses.length)) walk.expression(child as Expression, OUTERMOST);
  return walk.uses;
}

export function usesInLine(context: Context, block: CageBlock, line: CageStatement): Use[] {
  const walk = new Walk(context);
  const parts = (role: Role, words: readonly Word[]): void => {
    for (const word of words) walk.add(word, { kind: 'part', role, block });
  };
  if (line.kind === 'vertex' || line.kind === 'uv') parts(line.kind, [line.name]);
  else if (line.kind !== 'face' && 'vertices' in line) parts('vertex', line.vertices);
  else if (line.kind === 'hole')
    parts(
      'group',
      line.faces.filter((face) => face.kind === 'name'),
    );
  else if (line.kind === 'face') {
    parts('vertex', line.vertices);
    parts('uv', line.uvs);
    parts('group', line.groups);
  } else if (line.kind === 'setting' && !line.call) {
    const choice = choicesFor(line.keyword).find(({ name }) => name === line.choice.text);
    if (choice) walk.add(line.choice, { kind: 'option', choice });
  }
  for (const expression of expressionsIn(line)) walk.expression(expression, OUTERMOST);
  return walk.uses.sort((a, b) => a.start - b.start);
}

export function expressionsIn(line: CageStatement): Expression[] {
  if (line.kind === 'vertex' || line.kind === 'uv') return [line.value];
  if (line.kind === 'handle') return valuesOfHandle(line);
  if (line.kind === 'setting') return line.call ? [line.call] : [];
  return (line.kind === 'crease' || line.kind === 'corner') && line.sharpness ? [line.sharpness] : [];
}

export function useAt(context: Context, offset: number): Use | undefined {
  const statement = lastFrom(context.file.statements, offset);
  if (!statement) return undefined;
  const line = statement.kind === 'cage' && lastFrom(statement.body, offset);
  const uses = line ? usesInLine(context, statement, line) : usesInStatement(context, statement);
  return uses.findLast((use) => touches(use, offset));
}

/** The number of the vertex of that name, or -1. */
export function vertexNamed(cage: Cage, name: string): number {
  const named = cage.vertexNames.indexOf(name);
  if (named >= 0 || !/^v(0|[1-9]\d*)$/.test(name)) return named;
  const index = Number(name.slice(1));
  return index >= cage.vertexNames.length && index < vertexCountOf(cage) ? index : -1;
}

interface Surroundings {
  /** The innermost comes last. */
  readonly variables: readonly Variable[];
  /** Inside a selection: the shape that it selects from. */
  readonly subject?: Expression;
}

const OUTERMOST: Surroundings = { variables: [] };

/** Resolves names by the interpreter's rules, without running anything. */
class Walk {
  readonly uses: Use[] = [];

  constructor(private readonly context: Context) {}

  add({ text, start, end }: Span & { text: string }, meaning: Meaning | undefined, more?: Partial<Use>): void {
    if (meaning) this.uses.push({ text, start, end, meaning, ...more });
  }

  expression(node: Expression, around: Surroundings): void {
    switch (node.kind) {
      case 'name':
        return this.add(node, this.meaningOf(node, around));
      case 'literal':
        return this.quotedPart(node, around.subject, around);
      case 'member': {
        this.expression(node.object, around);
        const { text } = node.member;
        const isOwn = text === 'vertices' || text === 'faces';
        const part = isOwn ? undefined : this.partOf(node.object, text, around);
        const meaning = part ?? (PROPERTIES.has(text) ? { kind: 'property' } : undefined);
        return this.add(node.member, meaning, { objectEnd: node.object.end });
      }
      case 'index':
        this.expression(node.object, around);
        if (node.index.kind === 'literal') return this.quotedPart(node.index, node.object, around);
        return this.expression(node.index, around);
      case 'lambda': {
        for (const word of node.parameters) this.add(word, { kind: 'variable', word });
        const variables = [...around.variables, ...node.parameters.map((word) => ({ word }))];
        return this.expression(node.body, { ...around, variables });
      }
      case 'comprehension':
        return this.comprehension(node, around);
      case 'call':
        return this.call(node, around);
      default:
        for (const child of childrenOf(node)) this.expression(child as Expression, around);
    }
  }

  private comprehension({ body, clauses }: Expression & { kind: 'comprehension' }, around: Surroundings): void {
    const first = this.uses.length;
    for (const { variable: word, expression: source } of clauses) {
      if (word) this.add(word, { kind: 'variable', word });
      this.expression(source, around);
      if (word) around = { ...around, variables: [...around.variables, { word, source }] };
    }
    const ofClauses = this.uses.splice(first);
    this.expression(body, around);
    for (const use of ofClauses) this.uses.push(use);
  }

  private call(call: Call, around: Surroundings): void {
    const { file } = this.context;
    const matched = matchCall(file, call);
    const callable = this.callee(call, matched.callable, around);
    const parameters = callable ? matched.parameters : [];
    const naming = callable && namingIn(file, call);
    call.args.forEach(({ label, value }, position) => {
      const parameter = parameters[position];
      const subject = callable && call.args[parameters.indexOf(subjectFor(callable, parameter))]?.value;
      if (label && parameter) {
        this.add(label, parameter.word ? { kind: 'variable', word: parameter.word } : { kind: 'parameter', parameter });
      }
      const text = value.kind === 'name' ? value.text : value.kind === 'literal' && String(value.value);
      const choice = this.isDirection(value, parameter, around)
        ? undefined
        : optionsOf(parameter).find(({ name }) => name === text);
      const isPath = callable && value.kind === 'literal' && takesPath(callable, parameter);
      if (text && (choice || isPath))
        this.add({ ...value, text }, choice ? { kind: 'option', choice } : { kind: 'path' });
      else if (naming?.start === value.start) {
        const part: Part = { kind: 'part', role: 'group', naming, computed: this.computing(call, around) };
        this.add({ ...value, text: naming.name }, part, { isString: true });
      } else if (takesSelection(parameter) && value !== subject) this.expression(value, { ...around, subject });
      else this.expression(value, callable?.operation ? { variables: around.variables } : around);
    });
  }

  /** A point named `x` takes the place of the axis. */
  private isDirection(
    value: Expression,
    parameter: CallableParameter | undefined,
    { variables }: Surroundings,
  ): boolean {
    if (parameter?.declared?.type !== 'axis' || value.kind !== 'name') return false;
    return (
      variables.some(({ word }) => word.text === value.text) || !!vectorOf(this.context.sketch.valueOf(value) ?? false)
    );
  }

  private callee(call: Call, callable: Callable | undefined, around: Surroundings): Callable | undefined {
    const { callee } = call;
    if (callee.kind !== 'name') return void this.expression(callee, around);
    if (callable?.isScheme) {
      this.add(callee, { kind: 'option', choice: { name: callable.name, description: callable.summary } });
      return callable;
    }
    // Even where a variable has its name: `length => length(p)` hardly calls a function that was handed in.
    const meaning: Meaning | undefined =
      callable && !callable.definition
        ? { kind: 'global', call }
        : this.meaningOf(callee, { variables: around.variables });
    this.add(callee, meaning);
    return meaning?.kind === 'variable' ? undefined : callable;
  }

  private meaningOf({ text, start }: Word, around: Surroundings): Meaning | undefined {
    const variable = around.variables.findLast(({ word }) => word.text === text);
    if (variable) return { kind: 'variable', word: variable.word };
    const part = around.subject && this.partOf(around.subject, text, around);
    if (part) return part;
    const definition = this.context.file.definitionSeenFrom(start, text);
    if (definition) return { kind: 'definition', definition };
    return GLOBAL_SCOPE.lookup(text) === undefined ? undefined : { kind: 'global' };
  }

  private quotedPart(
    node: Expression & { kind: 'literal' },
    shape: Expression | undefined,
    around: Surroundings,
  ): void {
    if (!shape || typeof node.value !== 'string') return;
    this.add({ ...node, text: node.value }, this.partOf(shape, node.value, around), { isString: true });
  }

  private partOf(shape: Expression, name: string, around: Surroundings): Part | undefined {
    const { file } = this.context;
    const computed = this.computing(shape, around);
    const { blocks, calls, guessed } = originsOf(file, shape, around.variables);
    const namings = calls.flatMap((call) => namingIn(file, call) ?? []);
    const exact = namings.find((naming) => naming.name === name);
    if (exact) return { kind: 'part', role: 'group', naming: exact, computed };
    const owners = blocks.filter((block) => file.indexOf(block).roleOf(name));
    if (owners.length > 0 && !(guessed && (owners.length > 1 || PROPERTIES.has(name)))) {
      const [block] = owners;
      const role = file.indexOf(block).roleOf(name)!;
      return { kind: 'part', role, block, computed: file.unaliased(shape) === block ? undefined : computed };
    }
    const naming = namings.find((each) => each.name + SIDES === name);
    const cage = calls.length > 0 ? computed() : undefined;
    if (cage ? cage.groups.has(name) : naming) return { kind: 'part', role: 'group', naming, computed };
    return cage && vertexNamed(cage, name) >= 0 ? { kind: 'part', role: 'vertex', computed } : undefined;
  }

  private computing(shape: Expression, { variables }: Surroundings): () => Cage | undefined {
    return () => {
      const value = this.context.sketch.valueOf(
        shape,
        variables.map(({ word }) => word.text),
      );
      return value !== undefined && is(value, 'cage') ? value : undefined;
    };
  }
}
