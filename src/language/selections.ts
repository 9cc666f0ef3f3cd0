import { type Cage, faceCountOf, sameNumbers, vertexCountOf, vertexLabel } from '../mesh/cage';
import { findEdge, nextCorner, sidesOf, topologyOf } from '../mesh/topology';
import { borderOf } from '../modeling/regions';
import { SourceError } from './diagnostics';
import type { Members } from './members';
import type { Span } from './model';
import { type Faces, type Meter, type Value, asInteger, forEachLeaf, is, mismatch } from './values';

/** Finding one edge of an outline takes about as long as so many expressions. */
const OUTLINE_COST = 4;

/**
 * Finds the elements of one cage that a value stands for, each once, in the order given.
 * Parts of another cage are found again by name, since operations carry names over but may renumber.
 */
export class Selector {
  /** The last cage found to have the same faces, as a moved copy does. */
  private twin?: Cage;

  constructor(
    private readonly cage: Cage,
    private readonly span: Span,
    private readonly members: Members,
    private readonly meter: Meter,
  ) {}

  vertices(selection: Value): number[] {
    const selected = new Set<number>();
    forEachLeaf(selection, this.meter, (leaf) => {
      const value = this.resolve(leaf);
      if (!is(value, 'faces')) return void selected.add(this.vertex(value, 'vertices or groups of faces'));
      for (const index of this.members.verticesOf(value)) {
        selected.add(this.vertex(this.resolve({ kind: 'vertex', cage: value.cage, index }), 'vertices'));
      }
    });
    return [...selected];
  }

  faces(selection: Value): number[] {
    const selected = new Set<number>();
    forEachLeaf(selection, this.meter, (leaf) => {
      const value = this.resolve(leaf);
      if (typeof value === 'number') return void selected.add(this.numbered(value, 'faces', faceCountOf(this.cage)));
      if (!is(value, 'faces')) throw mismatch({ value, span: this.span }, 'faces, their numbers or groups');
      for (const face of this.ownFaces(value)) selected.add(face);
    });
    return [...selected];
  }

  /** A list of vertices is a chain of edges; a face or a group stands for its outline. */
  edges(selection: Value): [number, number][] {
    const topology = topologyOf(this.cage);
    const selected = new Map<number, [number, number]>();
    const select = (a: number, b: number): void => {
      const edge = findEdge(topology, a, b);
      if (edge >= 0) return void selected.set(edge, [a, b]);
      const ends = `${vertexLabel(this.cage, a)} and ${vertexLabel(this.cage, b)}`;
      throw new SourceError('missing-edge', `No face has an edge between ${ends}.`, this.span);
    };
    for (const pending = [selection]; pending.length > 0;) {
      const value = this.resolve(pending.pop() as Value);
      if (is(value, 'faces')) {
        const faces = this.ownFaces(value);
        for (const face of faces) this.meter.spend(OUTLINE_COST * sidesOf(topology, face));
        for (const corner of borderOf(topology, faces)) {
          select(topology.cornerVertex[corner], topology.cornerVertex[nextCorner(topology, corner)]);
        }
        continue;
      }
      if (!is(value, 'list')) throw mismatch({ value, span: this.span }, 'edges such as [[0, 1], [1, 2]], or groups');
      this.meter.spend(value.items.length);
      const items = value.items.map((item) => this.resolve(item));
      if (items.length > 1 && items.every((item) => typeof item === 'number' || is(item, 'vertex'))) {
        const chain = items.map((item) => this.vertex(item, 'vertices'));
        for (let i = 1; i < chain.length; i++) select(chain[i - 1], chain[i]);
      } else for (const item of items.reverse()) pending.push(item);
    }
    return [...selected.values()];
  }

  /** Looks names up, and with them the named parts of other cages. */
  private resolve(value: Value): Value {
    let name = typeof value === 'string' ? value : undefined;
    if (is(value, 'faces') && value.cage !== this.cage) name = value.group;
    if (is(value, 'vertex') && value.cage !== this.cage)
      name = value.cage.vertexNames[value.index] ?? `v${value.index}`;
    return name === undefined ? value : this.members.namedOrFail(this.cage, name, this.span);
  }

  private vertex(value: Value, wanted: string): number {
    if (typeof value === 'number') return this.numbered(value, 'vertices', vertexCountOf(this.cage));
    if (!is(value, 'vertex')) throw mismatch({ value, span: this.span }, wanted);
    return value.index;
  }

  private ownFaces({ cage, indices }: Faces): number[] {
    this.meter.spend(indices.length);
    const hasSameFaces =
      cage === this.twin ||
      (sameNumbers(cage.faceVertices, this.cage.faceVertices) && sameNumbers(cage.faceOffsets, this.cage.faceOffsets));
    if (hasSameFaces) {
      this.twin = cage;
      return Array.from(indices);
    }
    const message = 'This face belongs to another cage. Take it from the cage being changed, or name its group.';
    throw new SourceError('wrong-type', message, this.span);
  }

  private numbered(value: number, plural: string, count: number): number {
    if (asInteger({ value, span: this.span }) >= 0 && value < count) return value;
    throw new SourceError('index-out-of-range', `The cage's ${plural} are 0 to ${count - 1}, not ${value}.`, this.span);
  }
}
