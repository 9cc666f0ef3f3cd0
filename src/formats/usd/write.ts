import { type Cage, INFINITE_SHARPNESS, type SharpnessTags } from '../../mesh/cage';
import { schemeText } from '../../mesh/scheme-options';
import type { Task } from '../../numerics/task';
import { boundsOf } from '../../numerics/vector';
import { MATERIAL_PREFIX } from '../groups';
import { type Attribute, type Part, partOfFaces } from '../part';
import type { NamedShape } from '../shape';
import { numberText } from '../text';
import { MESH_SETTINGS, OWN_SCHEME, TIP_INDICES, VERTEX_NAMES, standInFor } from './schema';

const ROOT = 'Root';
const MATERIALS = 'Materials';
const ITEMS_PER_LINE = 8;

/** The cages with their tags, and without normals, which a renderer must take from the limit surface. */
export function usdCageLines(shapes: readonly NamedShape<Cage>[], task: Task): Iterable<string> {
  const parts = shapes.map(({ name, shape }) => partOfFaces(name, shape, new Set()));
  return new UsdWriter(task).file(parts, true);
}

/** Meshes that are not to be subdivided again. */
export function usdSurfaceLines(parts: readonly Part[], task: Task): Iterable<string> {
  return new UsdWriter(task).file(parts, false);
}

function quoted(text: string): string {
  const escape = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[^ -~\x80-\uffff]/g, escape)}"`;
}

/** Hands out the names of sibling prims. Older USD takes only ASCII identifiers. */
class PrimNames {
  private readonly taken = new Set([MATERIALS]);

  next(wish: string): string {
    const stem = wish.replace(/\W/g, '_').replace(/^(?=\d|$)/, '_');
    let name = stem;
    for (let count = 2; this.taken.has(name); count++) name = `${stem}_${count}`;
    this.taken.add(name);
    return name;
  }
}

function* prim(
  type: string,
  name: string,
  wish: string,
  body: Iterable<string>,
  metadata: string[] = [],
): Iterable<string> {
  if (name !== wish) metadata.push(`displayName = ${quoted(wish)}`);
  if (metadata.length === 0) yield `def ${type} "${name}"`;
  else yield* [`def ${type} "${name}" (`, ...metadata.map((line) => `    ${line}`), ')'];
  yield '{';
  for (const line of body) yield `    ${line}`;
  yield '}';
}

class UsdWriter {
  /** The name of each material's prim. */
  private readonly materials = new Map<string, string>();
  private readonly materialNames = new PrimNames();

  constructor(private readonly task: Task) {}

  *file(parts: readonly Part[], areCages: boolean): Iterable<string> {
    yield* ['#usda 1.0', '(', `    defaultPrim = "${ROOT}"`, '    metersPerUnit = 1', '    upAxis = "Z"', ')', ''];
    yield* prim('Xform', ROOT, ROOT, this.contents(parts, areCages));
  }

  private *contents(parts: readonly Part[], areCages: boolean): Iterable<string> {
    const names = new PrimNames();
    for (const part of parts) yield* prim('Mesh', names.next(part.name), part.name, this.mesh(part, areCages));
    if (this.materials.size === 0) return;
    const materials = [...this.materials].flatMap(([wish, name]) => [...prim('Material', name, wish, [])]);
    yield* prim('Scope', MATERIALS, MATERIALS, materials);
  }

  private *mesh(part: Part, isCage: boolean): Iterable<string> {
    const { positions, normals, uvs, polygonOffsets } = part;
    const { min, max } = boundsOf(positions.values);
    yield* this.array('float3[] extent', [...min, ...max], 3);
    yield* this.array(
      'int[] faceVertexCounts',
      polygonOffsets.subarray(1).map((end, polygon) => end - polygonOffsets[polygon]),
    );
    yield* this.array('int[] faceVertexIndices', positions.indices);
    yield* this.array('point3f[] points', positions.values, 3);
    if (normals) yield* this.primvar('normal3f', 'normals', normals, 3);
    if (uvs) yield* this.primvar('texCoord2f', 'st', uvs, 2);
    if (isCage) yield* this.tags(part.source);
    else yield 'uniform token subdivisionScheme = "none"';
    yield* this.subsets(part);
  }

  private *tags(cage: Cage): Iterable<string> {
    const standIn = standInFor(cage);
    const settings = { ...cage, scheme: standIn ?? cage.scheme };
    for (const [name, { field, tokens }] of Object.entries(MESH_SETTINGS)) {
      const token = Object.keys(tokens).find((key) => tokens[key] === settings[field]);
      yield `${field === 'scheme' ? 'uniform ' : ''}token ${name} = "${token}"`;
    }
    if (standIn) yield `custom uniform token ${OWN_SCHEME} = "${schemeText(cage)}"`;
    const finite = ({ sharpness }: SharpnessTags): Float64Array =>
      sharpness.map((value) => Math.min(value, INFINITE_SHARPNESS));
    const { creases, corners, holes, vertexNames } = cage;
    const lists = [
      ['int[] creaseIndices', creases.vertices],
      ['int[] creaseLengths', creases.sharpness.map(() => 2)],
      ['float[] creaseSharpnesses', finite(creases)],
      ['int[] cornerIndices', corners.vertices],
      ['float[] cornerSharpnesses', finite(corners)],
      ['int[] holeIndices', holes.toSorted()],
      [`custom int[] ${TIP_INDICES.cone}`, cage.cones],
      [`custom int[] ${TIP_INDICES.cusp}`, cage.cusps],
    ] as const;
    for (const [declaration, values] of lists) if (values.length > 0) yield* this.array(declaration, values);
    if (vertexNames.length > 0)
      yield `custom uniform string[] ${VERTEX_NAMES} = [${vertexNames.map(quoted).join(', ')}]`;
  }

  private *subsets({ source, facePolygons }: Part): Iterable<string> {
    const names = new PrimNames();
    for (const [group, faces] of source.groups) {
      const polygons: number[] = [];
      for (const face of faces) for (let at = facePolygons[face]; at < facePolygons[face + 1]; at++) polygons.push(at);
      const lines = ['uniform token elementType = "face"', ...this.array('int[] indices', polygons)];
      const material = group.startsWith(MATERIAL_PREFIX) ? group.slice(MATERIAL_PREFIX.length) : '';
      if (material) {
        if (!this.materials.has(material)) this.materials.set(material, this.materialNames.next(material));
        lines.push('uniform token familyName = "materialBind"');
        lines.push(`rel material:binding = </${ROOT}/${MATERIALS}/${this.materials.get(material)}>`);
      }
      const wish = material || group;
      yield* prim(
        'GeomSubset',
        names.next(wish),
        wish,
        lines,
        material ? ['prepend apiSchemas = ["MaterialBindingAPI"]'] : [],
      );
    }
  }

  private *primvar(type: string, name: string, { values, indices }: Attribute, size: number): Iterable<string> {
    yield* this.array(`${type}[] primvars:${name}`, values, size, ' (interpolation = "faceVarying")');
    yield* this.array(`int[] primvars:${name}:indices`, indices);
  }

  private *array(declaration: string, values: ArrayLike<number>, size = 1, metadata = ''): Iterable<string> {
    const item = (at: number): string =>
      size === 1
        ? numberText(values[at])
        : `(${Array.from({ length: size }, (_, k) => numberText(values[at + k])).join(', ')})`;
    const perLine = size === 1 ? 3 * ITEMS_PER_LINE : size * ITEMS_PER_LINE;
    const line = (start: number): string =>
      Array.from({ length: Math.min(perLine, values.length - start) / size }, (_, k) => item(start + size * k)).join(
        ', ',
      );
    if (values.length <= perLine) return yield `${declaration} = [${line(0)}]${metadata}`;
    yield `${declaration} = [`;
    for (let start = 0; start < values.length; start += perLine) {
      if (start % (512 * perLine) === 0) this.task.step('Writing', start / values.length);
      yield `    ${line(start)}${start + perLine < values.length ? ',' : ''}`;
    }
    yield `]${metadata}`;
  }
}
