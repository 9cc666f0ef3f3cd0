import { Matrix4 } from 'three/src/math/Matrix4.js';
import { Quaternion } from 'three/src/math/Quaternion.js';
import { Vector3 } from 'three/src/math/Vector3.js';
import { LIMITS } from '../../mesh/limits';
import { MATERIAL_PREFIX } from '../groups';
import { MeshBuilder } from '../mesh-builder';
import { quote } from '../notice';
import { DEEPEST_NESTING, MOST_NODES, transformed } from '../placement';
import { assertCount, type ReadContext, type ReadShape, refuse, warnDropped } from '../reader';
import { Welder } from '../welder';
import { Entry, GltfDocument } from './document';

const [POINTS, TRIANGLES, STRIP, FAN] = [0, 4, 5, 6];
const COMPRESSIONS = /draco|meshopt/i;

/** Each mesh of the default scene, where its node puts it. glTF repeats vertices at seams, so equal points are welded. */
export function readGltf(bytes: Uint8Array, context: ReadContext): ReadShape[] {
  const document = new GltfDocument(bytes, context);
  const { root } = document;
  if (!root.get('asset').get('version').text()?.startsWith('2.')) refuse('unsupported', 'Only glTF 2.0 can be read.');
  const compression = root
    .get('extensionsRequired')
    .items()
    .find((name) => COMPRESSIONS.test(name.text() ?? ''));
  if (compression) {
    refuse(
      'unsupported',
      `The meshes are compressed with ${quote(compression.text() ?? '')}. Export them without compression.`,
    );
  }
  for (const what of ['animations', 'skins', 'textures'])
    if (root.get(what).items().length > 0) warnDropped(context, `The ${what}`);

  const shapes: ReadShape[] = [];
  const totals = { nodes: 0, vertices: 0, faces: 0 };
  const addMesh = (mesh: Entry, name: string | undefined, matrix: Matrix4): void => {
    const shape = shapeOf(document, mesh, matrix, totals, context);
    if (shape) shapes.push({ name: name ?? mesh.get('name').text(), shape });
  };
  const visit = (index: Entry, parent: Matrix4, depth: number): void => {
    const node = document.follow('nodes', index);
    if (depth > DEEPEST_NESTING) node.fail(`is its own parent, or nested over ${DEEPEST_NESTING} deep`, 'too-deep');
    if (++totals.nodes > MOST_NODES) refuse('too-large', `A file may hold ${MOST_NODES} nodes at most.`);
    const matrix = parent.clone().multiply(localTransform(node));
    if (node.get('extensions').get('EXT_mesh_gpu_instancing').exists)
      warnDropped(context, `The instances of ${node.path}`);
    if (node.get('mesh').exists) addMesh(document.follow('meshes', node.get('mesh')), node.get('name').text(), matrix);
    for (const child of node.get('children').items()) visit(child, matrix, depth + 1);
  };
  const scenes = root.get('scenes').items();
  if (scenes.length > 1) warnDropped(context, 'The scenes other than the default one');
  if (scenes.length === 0) for (const mesh of root.get('meshes').items()) addMesh(mesh, undefined, new Matrix4());
  else {
    const scene = document.follow('scenes', new Entry(root.get('scene').value ?? 0, 'scene'));
    for (const node of scene.get('nodes').items()) visit(node, new Matrix4(), 0);
  }
  if (shapes.length === 0) refuse('no-faces', 'The scene holds no faces and no points.');
  return shapes;
}

function localTransform(node: Entry): Matrix4 {
  const matrix = new Matrix4();
  if (node.get('matrix').exists) return matrix.fromArray(node.get('matrix').numbers(matrix.elements));
  return matrix.compose(
    new Vector3().fromArray(node.get('translation').numbers([0, 0, 0])),
    new Quaternion().fromArray(node.get('rotation').numbers([0, 0, 0, 1])),
    new Vector3().fromArray(node.get('scale').numbers([1, 1, 1])),
  );
}

function shapeOf(
  document: GltfDocument,
  mesh: Entry,
  matrix: Matrix4,
  totals: Record<'vertices' | 'faces', number>,
  context: ReadContext,
): ReadShape['shape'] | undefined {
  const primitives = mesh
    .get('primitives')
    .items()
    .filter((primitive) => primitive.get('attributes').get('POSITION').exists);
  const modeOf = (primitive: Entry): number => primitive.get('mode').count(TRIANGLES);
  const surfaces = primitives.filter((primitive) => [TRIANGLES, STRIP, FAN].includes(modeOf(primitive)));
  const kept = surfaces.length > 0 ? surfaces : primitives.filter((primitive) => modeOf(primitive) === POINTS);
  if (kept.length < primitives.length) warnDropped(context, `The lines or points of ${mesh.path}`);

  const welder = new Welder();
  const builder = new MeshBuilder(context);
  const order = matrix.determinant() < 0 ? [0, 2, 1] : [0, 1, 2];
  const loaded = new Map<string, Float64Array>();
  // The primitives of a mesh often share their accessors.
  const read = (index: Entry, size: number, prepare = (values: Float64Array): Float64Array => values): Float64Array => {
    const key = `${size}/${index.count()}`;
    const values = loaded.get(key) ?? prepare(document.read(index, size));
    if (!loaded.has(key) && !values.every((value) => Math.abs(value) <= LIMITS.coordinate))
      index.fail('holds a value that is not a number or is too large', 'bad-coordinate');
    loaded.set(key, values);
    return values;
  };
  for (const primitive of kept) {
    const attributes = primitive.get('attributes');
    if (attributes.get('COLOR_0').exists) warnDropped(context, `The vertex colours of ${primitive.path}`);
    if (primitive.get('targets').exists) warnDropped(context, `The morph targets of ${primitive.path}`);
    const points = read(attributes.get('POSITION'), 3, (values) => transformed(values, matrix));
    const uvs = attributes.get('TEXCOORD_0').exists ? read(attributes.get('TEXCOORD_0'), 2) : undefined;
    if (uvs && 3 * uvs.length !== 2 * points.length) attributes.fail('differ in their counts', 'bad-count');
    const indices = primitive.get('indices').exists
      ? read(primitive.get('indices'), 1)
      : points.subarray(0, points.length / 3).map((_, i) => i);
    const stray = indices.find((vertex) => !(Number.isInteger(vertex) && vertex >= 0 && 3 * vertex < points.length));
    if (stray !== undefined) primitive.fail(`uses vertex ${stray}, but has ${points.length / 3}`, 'index-out-of-range');
    const weld = (vertex: number): number =>
      welder.add(points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]);
    const mode = modeOf(primitive);
    if (mode === POINTS) {
      assertCount((totals.vertices += indices.length), 'vertices');
      indices.forEach(weld);
      continue;
    }

    if (mode === TRIANGLES && indices.length % 3 !== 0)
      primitive.fail('has a number of indices that is no multiple of 3', 'bad-count');
    const count = mode === TRIANGLES ? indices.length / 3 : Math.max(0, indices.length - 2);
    assertCount((totals.faces += count), 'faces');
    builder.groups = groupsOf(document, primitive);
    for (let face = 0; face < count; face++) {
      if (face % 4096 === 0) context.task.step('Reading', face / count);
      const corners = cornersOf(mode, face);
      for (const k of order) {
        const vertex = indices[corners[k]];
        // glTF's v runs downwards.
        builder.addCorner(weld(vertex), uvs?.[2 * vertex], uvs && 1 - uvs[2 * vertex + 1]);
      }
      builder.endFace();
    }
  }
  return welder.count > 0 ? builder.finish(welder.positions()) : undefined;
}

function cornersOf(mode: number, face: number): number[] {
  if (mode === TRIANGLES) return [3 * face, 3 * face + 1, 3 * face + 2];
  return mode === FAN ? [face + 1, face + 2, 0] : [face, face + 1 + (face % 2), face + 2 - (face % 2)];
}

function groupsOf(document: GltfDocument, primitive: Entry): string[] {
  const { groups } = (primitive.get('extras').value ?? {}) as { groups?: unknown };
  const names = Array.isArray(groups) ? groups.filter((name) => typeof name === 'string' && name !== '') : [];
  const index = primitive.get('material');
  if (!index.exists) return names;
  return [...names, MATERIAL_PREFIX + (document.follow('materials', index).get('name').text() ?? index.count())];
}
