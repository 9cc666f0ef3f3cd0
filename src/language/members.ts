import { counted, quote } from '../formats/notice';
import { type Cage, faceCountOf, vertexCountOf, vertexNamesOf, verticesOfFace } from '../mesh/cage';
import { centerOfFaces, normalOfFaces } from '../modeling/regions';
import { type Points, pointAt } from '../numerics/vector';
import { type Curve, pointOnCurve } from '../splines/curve';
import { assertLength } from './budget';
import type { CurvePlaces } from './curve-places';
import { SourceError } from './diagnostics';
import type { Span } from './model';
import {
  type Faces,
  type List,
  type Meter,
  type Operand,
  type Value,
  asInteger,
  asNumber,
  describe,
  is,
  list,
  mismatch,
  point,
  vectorOf,
} from './values';

const AXES = ['x', 'y', 'z'];
const PARTS = ['vertices', 'faces'];
const FACE_MEMBERS = [...PARTS, 'center', 'normal', 'index'];
const SHAPE_MEMBERS: Readonly<Record<string, readonly string[]>> = {
  points: ['points'],
  curve: ['points', 'start', 'end', 'at'],
  network: ['curves', 'junctions'],
};

/** The parts of the shapes in one evaluation. Lists and tables are made once, as loops ask for them again and again. */
export class Members {
  private readonly vertexTables = new Map<Cage, Map<string, number>>();
  private readonly lists = { vertices: new Map<Cage | Faces, List>(), faces: new Map<Cage | Faces, List>() };
  private readonly pointLists = new Map<Points, List>();

  constructor(
    private readonly meter: Meter,
    private readonly curvePlaces?: CurvePlaces,
  ) {}

  /** `object.name` */
  member(object: Value, name: string, span: Span): Value {
    const vector = vectorOf(object);
    if (vector && AXES.includes(name)) return vector[AXES.indexOf(name)];
    if (is(object, 'vertex') && name === 'index') return object.index;
    if ((is(object, 'cage') || is(object, 'faces')) && (name === 'vertices' || name === 'faces')) {
      return this.parts(object, name);
    }
    if (is(object, 'cage')) return this.namedOrFail(object, name, span);
    if (is(object, 'faces') && (name === 'center' || name === 'normal')) return this.measure(object, name, span);
    if (is(object, 'faces') && name === 'index' && object.indices.length === 1) return object.indices[0];
    if ((is(object, 'points') || is(object, 'curve')) && name === 'points') return this.listOf(object.positions);
    if (is(object, 'curve') && (name === 'start' || name === 'end')) {
      const end = pointOnCurve(object, Number(name === 'end'));
      return point(this.curvePlaces?.endAt(object, end) ?? end);
    }
    if (is(object, 'curve') && name === 'at') return pointFinderOf(object);
    if (is(object, 'network') && name === 'curves') return list(object.curves);
    if (is(object, 'network') && name === 'junctions') return this.listOf(object.junctions);
    const ofShape = (typeof object === 'object' && SHAPE_MEMBERS[object.kind]) || [];
    const known = vector ? AXES : is(object, 'faces') ? FACE_MEMBERS.filter((member) => member !== name) : ofShape;
    const message = `This is ${describe(object)}, which has no member ${quote(name)}.`;
    throw new SourceError('unknown-member', message, span, { word: name, candidates: () => known });
  }

  /** `object[index]`. A negative index counts from the end. */
  item(object: Operand, index: Operand): Value {
    const { value } = object;
    if (is(value, 'cage')) {
      if (typeof index.value !== 'string') throw mismatch(index, 'the name of a vertex or group, in quotes');
      return this.namedOrFail(value, index.value, index.span);
    }
    const items = vectorOf(value) ?? this.items(object);
    const item = items.at(asInteger(index));
    if (item !== undefined) return item;
    const message = `The index ${index.value} is out of range for ${counted(items.length, 'item')}, counted from 0.`;
    throw new SourceError('index-out-of-range', message, index.span);
  }

  /** What a `for` runs through: a list's items or a group's faces. */
  items(operand: Operand): readonly Value[] {
    const { value } = operand;
    if (is(value, 'faces')) return this.parts(value, 'faces').items;
    if (is(value, 'list')) return value.items;
    throw mismatch(operand, 'a list');
  }

  /** The cage's vertex or group of that name. */
  named(cage: Cage, name: string, span: Span): Value | undefined {
    const index = this.vertexTable(cage).get(name);
    const indices = cage.groups.get(name);
    if (index !== undefined && indices) {
      throw new SourceError('ambiguous-name', `${quote(name)} names both a vertex and a group. Rename one.`, span);
    }
    if (index !== undefined) return { kind: 'vertex', cage, index };
    return indices && { kind: 'faces', cage, indices, group: name };
  }

  namedOrFail(cage: Cage, name: string, span: Span): Value {
    const value = this.named(cage, name, span);
    if (value !== undefined) return value;
    const candidates = (): string[] => [...PARTS, ...this.namesIn(cage)];
    const message = `The cage has no vertex or group ${quote(name)}.`;
    throw new SourceError('unknown-member', message, span, { word: name, candidates });
  }

  namesIn(cage: Cage): string[] {
    return [...cage.groups.keys(), ...this.vertexTable(cage).keys()];
  }

  /** Each vertex of the faces once, in the order in which the faces list them. */
  verticesOf({ cage, indices }: Faces): number[] {
    const vertices = new Set<number>();
    for (let i = 0; i < indices.length; i++) {
      const corners = verticesOfFace(cage, indices[i]);
      this.meter.spend(corners.length);
      for (const vertex of corners) vertices.add(vertex);
    }
    return [...vertices];
  }

  private measure(faces: Faces, name: 'center' | 'normal', span: Span): Value {
    const { cage, indices } = faces;
    for (let i = 0; i < indices.length; i++) this.meter.spend(verticesOfFace(cage, indices[i]).length);
    const vector = (name === 'center' ? centerOfFaces : normalOfFaces)(cage, Array.from(indices));
    if (!vector)
      throw new SourceError('not-finite', `This is ${describe(faces)} that points in no one direction.`, span);
    return point(vector);
  }

  private listOf(points: Points): List {
    return remember(this.pointLists, points, () => {
      assertLength(points.length / 3);
      this.meter.spend(points.length / 3);
      return list(Array.from({ length: points.length / 3 }, (_, index) => point(pointAt(points, index))));
    });
  }

  private vertexTable(cage: Cage): Map<string, number> {
    return remember(this.vertexTables, cage, () => new Map(vertexNamesOf(cage).map((name, index) => [name, index])));
  }

  private parts(whole: Cage | Faces, part: 'vertices' | 'faces'): List {
    return remember(this.lists[part], whole, () => {
      const cage = whole.kind === 'cage' ? whole : whole.cage;
      const all = { length: part === 'faces' ? faceCountOf(cage) : vertexCountOf(cage) };
      const chosen = whole.kind === 'cage' ? undefined : part === 'faces' ? whole.indices : this.verticesOf(whole);
      this.meter.spend((chosen ?? all).length);
      return list(
        Array.from(chosen ?? all, (_, i): Value => {
          const index = chosen ? chosen[i] : i;
          return part === 'faces' ? { kind: 'faces', cage, indices: [index] } : { kind: 'vertex', cage, index };
        }),
      );
    });
  }
}

function pointFinderOf(curve: Curve): Value {
  return {
    kind: 'builtin',
    arity: [1, 1],
    call([operand]): Value {
      const t = asNumber(operand);
      if (curve.closed || (t > -1e-9 && t < 1 + 1e-9)) return point(pointOnCurve(curve, t));
      throw new SourceError('out-of-range', `An open curve runs from 0 to 1, and not to ${t}.`, operand.span);
    },
  };
}

function remember<K, V>(memory: Map<K, V>, key: K, make: () => V): V {
  const value = memory.get(key) ?? make();
  memory.set(key, value);
  return value;
}
