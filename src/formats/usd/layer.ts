import type { Task } from '../../numerics/task';
import { DEEPEST_NESTING } from '../placement';
import { type Place, refuse } from '../reader';
import { Tokens } from './tokens';

/** Points to a prim, in this file unless `asset` names another. */
export interface Reference {
  readonly asset?: string;
  readonly path?: string;
}

export type Dictionary = Map<string, Value>;

/** Lists and tuples are flattened, so an array of points is its numbers. `null` is USD's None. */
export type Value = number | string | null | Reference | Dictionary | Value[];

export interface Attribute {
  readonly place: Place;
  readonly metadata: Dictionary;
  value?: Value;
  /** By time. */
  samples?: Dictionary;
}

/** What one place in the file says about a prim. */
export interface Spec {
  readonly specifier: string;
  readonly type?: string;
  readonly place: Place;
  readonly metadata: Dictionary;
  readonly attributes: Map<string, Attribute>;
  readonly children: Map<string, Spec>;
  readonly variantSets: Map<string, Map<string, Spec>>;
}

const SPECIFIERS = ['def', 'over', 'class'];
const LIST_EDITS = ['add', 'append', 'prepend', 'delete', 'reorder'];
const QUALIFIERS = ['custom', 'uniform', 'varying', 'config', ...LIST_EDITS];

/** Parses the text of a `.usda` file. The result stands for the root. */
export function parseLayer(text: string, task: Task): Spec {
  const tokens = new Tokens(text);
  const parser = new LayerParser(tokens, task);
  const root = parser.spec('def');
  while (tokens.peek() !== '') parser.statement(root);
  return root;
}

class LayerParser {
  private depth = 0;
  private count = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly task: Task,
  ) {}

  /** Starts a spec, with the metadata that follow. */
  spec(specifier: string, type?: string): Spec {
    const { place } = this.tokens;
    return {
      specifier,
      type,
      place,
      metadata: this.metadata(),
      attributes: new Map(),
      children: new Map(),
      variantSets: new Map(),
    };
  }

  statement(parent: Spec): void {
    const { tokens } = this;
    const { place } = tokens;
    let word = tokens.word() ?? tokens.fail('a prim or a property');
    if (SPECIFIERS.includes(word)) {
      const type = tokens.word();
      const name = tokens.string() ?? tokens.fail("the prim's name");
      if (parent.children.has(name)) refuse('syntax', 'A prim of this name is here already.', place);
      parent.children.set(name, this.body(this.spec(word, type)));
    } else if (word === 'variantSet') {
      const variants = new Map<string, Spec>();
      parent.variantSets.set(tokens.string() ?? tokens.fail("the set's name"), variants);
      tokens.expect('=');
      tokens.expect('{');
      while (!tokens.accept('}'))
        variants.set(tokens.string() ?? tokens.fail("a variant's name"), this.body(this.spec('over')));
    } else {
      while (QUALIFIERS.includes(word)) word = tokens.word() ?? tokens.fail('a type');
      if (tokens.accept('[')) tokens.expect(']');
      // "reorder nameChildren" has no type.
      const [name, suffix] = (tokens.word() ?? word).split('.');
      const value = tokens.accept('=') ? this.value() : undefined;
      const attribute: Attribute = parent.attributes.get(name) ?? { place, metadata: new Map() };
      for (const [key, entry] of this.metadata()) attribute.metadata.set(key, entry);
      if (suffix === undefined && value !== undefined) attribute.value = value;
      if (suffix === 'timeSamples' && value instanceof Map) attribute.samples = value;
      parent.attributes.set(name, attribute);
    }
    tokens.accept(';');
  }

  private body(spec: Spec): Spec {
    this.tokens.expect('{');
    this.nested(() => {
      while (!this.tokens.accept('}')) this.statement(spec);
    });
    return spec;
  }

  private metadata(): Dictionary {
    const { tokens } = this;
    const entries: Dictionary = new Map();
    if (!tokens.accept('(')) return entries;
    for (; !tokens.accept(')'); tokens.accept(';')) {
      if (tokens.string() !== undefined) continue;
      const first = tokens.word() ?? tokens.fail('the name of some metadata');
      const key = LIST_EDITS.includes(first) ? (tokens.word() ?? tokens.fail('a name')) : first;
      tokens.expect('=');
      const value = this.value();
      if (tokens.peek() === '(') this.nested(() => this.metadata());
      if (first === 'delete' || first === 'reorder') continue;
      const known = entries.get(key);
      if (known === undefined) entries.set(key, value);
      else entries.set(key, (first === 'prepend' ? [value, known] : [known, value]).flat());
    }
    return entries;
  }

  private value(): Value {
    const { tokens } = this;
    if (this.count++ % 16384 === 0) this.task.step('Reading', tokens.fraction);
    const next = tokens.peek();
    if (next === '[' || next === '(') return this.list([]);
    if (next === '{') return this.nested(() => this.dictionary());
    if (next === '<' || next === '@') {
      const reference = { asset: tokens.asset(), path: tokens.path() };
      if (reference.asset === undefined && reference.path === undefined) tokens.fail('a path');
      return reference;
    }
    const value = tokens.number() ?? tokens.string();
    if (value !== undefined) return value;
    const word = tokens.word() ?? tokens.fail('a value');
    return word === 'None' ? null : word;
  }

  private list(items: Value[]): Value[] {
    const { tokens } = this;
    const close = tokens.peek() === '[' ? ']' : ')';
    tokens.expect(tokens.peek());
    this.nested(() => {
      while (!tokens.accept(close)) {
        if (tokens.peek() === '(' || tokens.peek() === '[') this.list(items);
        else items.push(this.value());
        // A reference may be followed by its offset in time.
        if (typeof items.at(-1) === 'object') this.metadata();
        if (tokens.peek() !== close) tokens.expect(',');
      }
    });
    return items;
  }

  /** Also the time samples of an attribute, and the pairs of paths that move prims. */
  private dictionary(): Dictionary {
    const { tokens } = this;
    const entries: Dictionary = new Map();
    tokens.expect('{');
    while (!tokens.accept('}')) {
      let key = tokens.number()?.toString() ?? tokens.path();
      if (key === undefined) {
        if (tokens.word() === undefined) tokens.fail('an entry');
        if (tokens.accept('[')) tokens.expect(']');
        key = tokens.string() ?? tokens.word() ?? tokens.fail("the entry's name");
      }
      if (!tokens.accept(':')) tokens.expect('=');
      entries.set(key, this.value());
      if (!tokens.accept(',')) tokens.accept(';');
    }
    return entries;
  }

  private nested<T>(read: () => T): T {
    if (++this.depth > DEEPEST_NESTING)
      refuse('too-deep', `Brackets may be nested ${DEEPEST_NESTING} deep at most.`, this.tokens.place);
    const result = read();
    this.depth--;
    return result;
  }
}
