import { quote } from '../notice';
import { DEEPEST_NESTING, MOST_NODES } from '../placement';
import { type Place, type ReadContext, refuse } from '../reader';
import type { Attribute, Reference, Spec, Value } from './layer';

export const FLATTEN_ADVICE = "Flatten it first: 'usdcat --flatten in.usd -o out.usda'.";

/** What the prims of one file share. */
export interface Stage {
  readonly root: Spec;
  readonly context: ReadContext;
  specCount: number;
  /** The first reference to another file. */
  external?: { readonly asset: string; readonly place: Place };
}

/** A prim as USD composes it from the specs of one file: local ones, inherits, variants, references, specializes. */
export class Prim {
  /** From the strongest down. */
  private readonly specs: readonly Spec[];

  constructor(
    readonly name: string,
    local: readonly Spec[],
    private readonly stage: Stage,
  ) {
    // A variant may be chosen in a weaker spec than the one that offers it, so this goes on until no choice is new.
    const choices = new Map<string, Value>();
    let specs = local;
    for (let known = -1; known < choices.size;) {
      known = choices.size;
      specs = local.flatMap((spec) => this.expand(spec, choices, []));
    }
    this.specs = specs;
  }

  get place(): Place {
    return this.specs[0].place;
  }

  get type(): string | undefined {
    return this.specs.find((spec) => spec.type)?.type;
  }

  /** False for what is only a class or an override, or is switched off. */
  get isPresent(): boolean {
    const isClass = this.specs.find(({ specifier }) => specifier !== 'over')?.specifier !== 'def';
    return !isClass && !['false', 0].includes(this.metadata('active') as string | number);
  }

  metadata(key: string): Value | undefined {
    return this.specs.find((spec) => spec.metadata.has(key))?.metadata.get(key);
  }

  children(): Prim[] {
    const byName = new Map<string, Spec[]>();
    for (const spec of this.specs)
      for (const [name, child] of spec.children) byName.set(name, [...(byName.get(name) ?? []), child]);
    return Array.from(byName, ([name, specs]) => new Prim(name, specs, this.stage));
  }

  attributeNames(): string[] {
    return [...new Set(this.specs.flatMap((spec) => [...spec.attributes.keys()]))];
  }

  attribute(name: string): Attribute | undefined {
    const all = this.specs.flatMap((spec) => spec.attributes.get(name) ?? []);
    const strongest = all.find(({ value, samples }) => value !== undefined || samples?.size) ?? all[0];
    return strongest && { ...strongest, metadata: new Map(all.toReversed().flatMap(({ metadata }) => [...metadata])) };
  }

  /** The default value or, failing that, the earliest sample. */
  value(name: string): Value | undefined {
    const { value, samples, place } = this.attribute(name) ?? {};
    if (samples && samples.size > 1) {
      const taken = value === undefined ? 'first sample' : 'default value';
      this.stage.context.warn({
        code: 'dropped',
        message: `${quote(name)} is animated. Its ${taken} was taken.`,
        ...place,
      });
    }
    const earliest = [...(samples?.keys() ?? [])].sort((a, b) => Number(a) - Number(b))[0];
    return value ?? samples?.get(earliest) ?? undefined;
  }

  /** Empty if the attribute is absent. */
  numbers(name: string): number[] {
    const value = this.value(name) ?? [];
    const values = Array.isArray(value) ? value : [value];
    if (values.every((item) => typeof item === 'number' && !Number.isNaN(item))) return values as number[];
    return this.fail(name, 'holds something that is not a number', 'bad-number');
  }

  strings(name: string): string[] {
    return [this.value(name) ?? []].flat().filter((item) => typeof item === 'string');
  }

  /** The choice that a token attribute stands for. */
  choice<T>(name: string, choices: Readonly<Record<string, T>>, fallback: string): T {
    const token = this.strings(name)[0] ?? fallback;
    if (Object.hasOwn(choices, token)) return choices[token];
    return this.fail(name, `is ${quote(token)}, not one of ${Object.keys(choices).join(', ')}`, 'unknown-option');
  }

  fail(attribute: string, problem: string, code: string): never {
    return refuse(
      code,
      `${quote(attribute)} of ${quote(this.name)} ${problem}.`,
      this.attribute(attribute)?.place ?? this.place,
    );
  }

  private expand(spec: Spec, choices: Map<string, Value>, trail: readonly Spec[]): Spec[] {
    const { stage } = this;
    if (trail.includes(spec) || trail.length > DEEPEST_NESTING)
      refuse('import-cycle', 'This prim refers to itself.', spec.place);
    if (++stage.specCount > MOST_NODES) refuse('too-large', `A file may hold ${MOST_NODES} prims at most.`, spec.place);
    const chosen = spec.metadata.get('variants');
    for (const [set, variant] of chosen instanceof Map ? chosen : []) if (!choices.has(set)) choices.set(set, variant);
    const targets = (key: string): Spec[] =>
      [spec.metadata.get(key) ?? []].flat().flatMap((target) => this.resolve(target, spec.place));
    const variants = [...spec.variantSets].flatMap(([set, specs]) => specs.get(choices.get(set) as string) ?? []);
    const weaker = [...targets('inherits'), ...variants, ...['references', 'payload', 'specializes'].flatMap(targets)];
    return [spec, ...weaker.flatMap((other) => this.expand(other, choices, [...trail, spec]))];
  }

  private resolve(target: Value, place: Place): Spec[] {
    const { asset, path } = (target ?? {}) as Reference;
    if (asset) noteExternal(this.stage, asset, place);
    if (asset || !path) return [];
    const spec = path
      .split('/')
      .filter(Boolean)
      .reduce<Spec | undefined>((parent, name) => parent?.children.get(name), this.stage.root);
    if (spec) return [spec];
    const message = `No prim is written at ${quote(path)}, so the reference to it was left out. ${FLATTEN_ADVICE}`;
    this.stage.context.warn({ code: 'dropped', message, ...place });
    return [];
  }
}

export function noteExternal(stage: Stage, asset: string, place: Place): void {
  stage.external ??= { asset, place };
}
