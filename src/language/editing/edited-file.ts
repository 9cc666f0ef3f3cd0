import { quote } from '../../formats/notice';
import { isWire, requireCage } from '../../formats/shape';
import { type Cage, faceCountOf, vertexCountOf } from '../../mesh/cage';
import { findEdge, topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import { distance, pointAt } from '../../numerics/vector';
import { shownName } from '../file-evaluation';
import type { Definition, Model } from '../model';
import { originsOf } from '../services/origins';
import { ParsedFile } from '../services/parsed-file';
import type { CageBlock, Expression } from '../syntax';
import type { Selection } from './selection';

/** A `cage` block without faulty lines, so that its lines and its cage's elements have the same numbers. */
export interface Block {
  readonly syntax: CageBlock;
  readonly cage: Cage;
}

/** A text with its values, and the ways from one to the other. It is parsed only if a question needs that. */
export class EditedFile {
  private tree?: ParsedFile;

  constructor(
    readonly text: string,
    readonly model: Model,
  ) {}

  get parsed(): ParsedFile {
    return (this.tree ??= new ParsedFile(this.text));
  }

  definitionOf(shape: string): Definition | undefined {
    return this.model.definitions.find(({ name }) => name === shape);
  }

  /** True when the shape is a cage, and has lost no line to an error. */
  isWhole(shape: string): boolean {
    const definition = this.definitionOf(shape);
    if (definition) return definition.shape?.kind === 'cage' && !definition.incomplete;
    const isCage = this.model.shown.some((item) => item.name === shape && item.shape.kind === 'cage');
    return isCage && !this.model.definitions.some(({ incomplete }) => incomplete);
  }

  isShown(shape: string): boolean {
    return this.model.shown.some(({ name }) => name === shape);
  }

  /** True when the shape is whole and has all the elements. */
  holds({ shape, kind, items, ofCurves }: Selection): boolean {
    if (ofCurves || !this.isWhole(shape) || items.length === 0) return false;
    const cage = this.cageOf(shape);
    const count = kind === 'faces' ? faceCountOf(cage) : vertexCountOf(cage);
    if (!items.every((item) => item.every((index) => index >= 0 && index < count))) return false;
    return kind !== 'edges' || items.every(([a, b]) => findEdge(topologyOf(cage), a, b) >= 0);
  }

  /** The cage of a selection that is to be edited. Throws `InputError` if the file has moved on from it. */
  require(selection: Selection): Cage {
    if (this.holds(selection)) return this.cageOf(selection.shape);
    const name = quote(selection.shape);
    const { shape } =
      this.definitionOf(selection.shape) ?? this.model.shown.find((item) => item.name === selection.shape) ?? {};
    if (shape && isWire(shape)) {
      throw new InputError(
        'computed',
        `This point of ${name} is computed, or one of many samples, so it cannot be dragged.`,
      );
    }
    throw this.isWhole(selection.shape)
      ? new InputError('changed', `${name} has changed since the selection was made. Select again.`)
      : new InputError('incomplete', `${name} has errors. Mend them first.`);
  }

  cageOf(shape: string): Cage {
    const named = this.definitionOf(shape) ?? this.model.shown.find(({ name }) => name === shape);
    return requireCage({ name: shape, shape: named!.shape! }, 'it cannot be edited in the preview').shape;
  }

  /** The block that a shape is, under its own name or another. */
  blockOf(shape: string): Block | undefined {
    const cage = this.cageOf(shape);
    const definition = this.model.definitions.find((other) => other.kind === 'cage' && other.shape === cage);
    return definition && this.blockNamed(definition.name);
  }

  blockNamed(name: string): Block | undefined {
    const syntax = this.parsed.definitions.get(name);
    return syntax?.kind === 'cage' && this.isWhole(name) ? { syntax, cage: this.cageOf(name) } : undefined;
  }

  /** What computes a shape: the value of its `let`, or its item of `show`. */
  expressionOf(shape: string): Expression | undefined {
    const definition = this.parsed.definitions.get(shape);
    if (definition) return definition.kind === 'let' ? definition.value : undefined;
    const items = this.parsed.statements.flatMap((statement) => (statement.kind === 'show' ? statement.items : []));
    const itemNamed = (name: string): Expression | undefined =>
      items.find((item) => shownName(item, this.text) === name);
    return itemNamed(shape) ?? itemNamed(shape.replace(/\[\d+\]$/, ''));
  }

  /**
   * The block that places some vertices of a shape, and their numbers there. For a computed shape it is a block that
   * went into it, if all of them have come from there with their names and without moving.
   */
  sourceOf(shape: string, vertices: readonly number[]): (Block & { vertices: readonly number[] }) | undefined {
    const own = this.blockOf(shape);
    if (own) return { ...own, vertices };
    const cage = this.cageOf(shape);
    const expression = this.expressionOf(shape);
    for (const { name } of expression ? originsOf(this.parsed, expression).blocks : []) {
      const block = this.blockNamed(name.text);
      if (!block) continue;
      const numbers = new Map(block.cage.vertexNames.map((text, vertex) => [text, vertex]));
      const found = vertices.map((vertex) => numbers.get(cage.vertexNames[vertex]) ?? -1);
      const isUnmoved = (vertex: number, i: number): boolean =>
        vertex >= 0 && distance(pointAt(block.cage.positions, vertex), pointAt(cage.positions, vertices[i])) === 0;
      if (found.every(isUnmoved)) return { ...block, vertices: found };
    }
    return undefined;
  }
}
