import { IntList } from '../../numerics/grow';
import type { Task } from '../../numerics/task';
import { boundsOf } from '../../numerics/vector';
import { ByteWriter } from '../bytes';
import { groupsByFace, splitMaterial } from '../groups';
import { type Attribute, forEachTriangle, type Part, sharedVertices } from '../part';
import { BINARY_CHUNK, FLOAT, GLB_MAGIC, JSON_CHUNK, UNSIGNED_INT } from './document';

const ARRAY_BUFFER = 34962;
const ELEMENT_ARRAY_BUFFER = 34963;

/** A node for each part, with a primitive for each combination of groups. The groups are named in its `extras`. */
export function* glbChunks(parts: readonly Part[], task: Task): Iterable<Uint8Array> {
  const content = new Content();
  const meshes = parts.flatMap((part) => content.meshOf(part, task) ?? []);
  const { accessors, bufferViews, materials, arrays, byteLength } = content;
  const json = {
    asset: { version: '2.0', generator: 'Cage Studio' },
    scene: 0,
    scenes: [{ nodes: meshes.map((_, node) => node) }],
    nodes: meshes.map(({ name }, mesh) => ({ name, mesh })),
    meshes,
    materials:
      materials.length > 0
        ? materials.map((name) => ({ name, pbrMetallicRoughness: { metallicFactor: 0 } }))
        : undefined,
    accessors,
    bufferViews,
    buffers: [{ byteLength }],
  };
  const encoder = new TextEncoder();
  const text = encoder.encode(JSON.stringify(json));
  const padding = encoder.encode(' '.repeat(-text.length & 3));
  const integers = (...values: number[]): Uint8Array[] => {
    const out = new ByteWriter();
    for (const value of values) out.integer(value);
    return out.drain();
  };
  const jsonLength = text.length + padding.length;
  yield* [
    encoder.encode(GLB_MAGIC),
    ...integers(2, 28 + jsonLength + byteLength, jsonLength, JSON_CHUNK),
    text,
    padding,
  ];
  yield* integers(byteLength, BINARY_CHUNK);
  for (const array of arrays) yield new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

class Content {
  readonly accessors: object[] = [];
  readonly bufferViews: object[] = [];
  readonly materials: string[] = [];
  readonly arrays: ArrayBufferView[] = [];
  byteLength = 0;

  meshOf(part: Part, task: Task): { name: string; primitives: object[] } | undefined {
    const { corners, indices } = sharedVertices(part);
    if (corners.length === 0) return undefined;
    const gather = ({ values, indices: at }: Attribute, size: number): Float32Array =>
      new Float32Array(size * corners.length).map(
        (_, i) => values[size * at[corners[Math.floor(i / size)]] + (i % size)],
      );
    const positions = gather(part.positions, 3);
    const attributes = {
      POSITION: this.add(positions, 3, boundsOf(positions)),
      NORMAL: part.normals && this.add(gather(part.normals, 3), 3),
      // glTF's v runs downwards.
      TEXCOORD_0:
        part.uvs &&
        this.add(
          gather(part.uvs, 2).map((value, i) => (i % 2 ? 1 - value : value)),
          2,
        ),
    };

    const byGroups = new Map<readonly string[], IntList>();
    groupsByFace(part.source).forEach((groups, face, all) => {
      task.step('Writing faces', face / all.length);
      forEachTriangle(part, part.facePolygons[face], part.facePolygons[face + 1], (...triangle) => {
        const list = byGroups.get(groups) ?? new IntList();
        byGroups.set(groups, list);
        for (const corner of triangle) list.push(indices[corner]);
      });
    });
    const primitives = Array.from(byGroups, ([names, list]) => {
      const { material, others } = splitMaterial(names);
      if (material !== undefined && !this.materials.includes(material)) this.materials.push(material);
      return {
        attributes,
        indices: this.add(list.view(), 1),
        material: material === undefined ? undefined : this.materials.indexOf(material),
        extras: others.length > 0 ? { groups: others } : undefined,
      };
    });
    return { name: part.name, primitives };
  }

  /** Returns the number of the new accessor. */
  private add(array: Float32Array | Int32Array, size: number, bounds = {}): number {
    const { byteLength } = array;
    const target = size === 1 ? ELEMENT_ARRAY_BUFFER : ARRAY_BUFFER;
    this.bufferViews.push({ buffer: 0, byteOffset: this.byteLength, byteLength, target });
    this.arrays.push(array);
    this.byteLength += byteLength;
    const format =
      size === 1 ? { type: 'SCALAR', componentType: UNSIGNED_INT } : { type: `VEC${size}`, componentType: FLOAT };
    return (
      this.accessors.push({ bufferView: this.accessors.length, count: array.length / size, ...format, ...bounds }) - 1
    );
  }
}
