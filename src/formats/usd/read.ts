import { Matrix4 } from 'three/src/math/Matrix4.js';
import { faceCountOf, withPositions } from '../../mesh/cage';
import { flip } from '../../modeling/transform';
import { latin1 } from '../bytes';
import { quote } from '../notice';
import { DEEPEST_NESTING, transformed } from '../placement';
import {
  assertCoordinate,
  assertCount,
  type ReadContext,
  type ReadShape,
  refuse,
  reportFaults,
  textOf,
  warnDropped,
} from '../reader';
import { parseLayer, type Reference, type Spec } from './layer';
import { cageOf, displayNameOf, pointsOf } from './mesh';
import { FLATTEN_ADVICE, noteExternal, Prim, type Stage } from './prim';
import { worldTransform } from './transform';

const OTHER_GEOMETRY =
  /^(Sphere|Cube|Cylinder|Cone|Capsule|Plane|\w*Curves|NurbsPatch|PointInstancer|TetMesh|Volume)(_1)?$/;

/** Each Mesh and Points prim of a `.usda` file, in the coordinates of the stage. */
export function readUsd(bytes: Uint8Array, context: ReadContext): ReadShape[] {
  if (/^(PXR-USDC|PK)/.test(latin1(bytes, 0, 8))) {
    refuse('unsupported', `This is binary USD, and only the text form can be read. ${FLATTEN_ADVICE}`);
  }
  const text = textOf(bytes, context);
  if (!/^\s*#usda\b/.test(text)) refuse('bad-header', "A USD text file starts with '#usda 1.0'.", { line: 1 });
  const root = parseLayer(text, context.task);
  const stage: Stage = { root, context, specCount: 0 };
  for (const layer of [root.metadata.get('subLayers') ?? []].flat())
    noteExternal(stage, (layer as Reference | null)?.asset ?? '', root.place);

  const shapes: ReadShape[] = [];
  let faceCount = 0;
  let vertexCount = 0;
  const visit = (prim: Prim, parent: Matrix4, depth: number): void => {
    if (!prim.isPresent) return;
    if (depth > DEEPEST_NESTING)
      refuse(
        'too-deep',
        `Prims may be nested ${DEEPEST_NESTING} deep at most. Does one refer to its own parent?`,
        prim.place,
      );
    context.task.step('Reading', 1);
    if (prim.strings('visibility')[0] === 'invisible' || ['guide', 'proxy'].includes(prim.strings('purpose')[0])) {
      return warnDropped(context, `${quote(prim.name)} is invisible, a guide or a proxy, so its contents`, prim.place);
    }
    const matrix = worldTransform(prim, parent);
    const shape = shapeOf(prim, matrix, stage);
    if (shape) {
      assertCount((faceCount += shape.kind === 'cage' ? faceCountOf(shape) : 0), 'faces', prim.place);
      assertCount((vertexCount += shape.positions.length / 3), 'vertices', prim.place);
      shapes.push({ name: displayNameOf(prim), shape });
    }
    if (OTHER_GEOMETRY.test(prim.type ?? '')) warnDropped(context, `Prims of the type ${prim.type}`, prim.place);
    else for (const child of prim.children()) visit(child, matrix, depth + 1);
  };
  for (const prim of new Prim('', [root], stage).children()) visit(prim, new Matrix4(), 0);

  if (stage.external) {
    const { asset, place } = stage.external;
    const message = `The file draws on others, such as ${quote(asset)}, which are not followed. ${FLATTEN_ADVICE}`;
    if (shapes.length === 0) refuse('unsupported', message, place);
    context.warn({ code: 'dropped', message, ...place });
  }
  if (shapes.length === 0) refuse('no-faces', 'The file holds no mesh with faces, and no points.');
  return shapes;
}

function shapeOf(prim: Prim, matrix: Matrix4, { root, context }: Stage): ReadShape['shape'] | undefined {
  const local = prim.type === 'Mesh' ? cageOf(prim, (path) => materialName(root, path), context) : undefined;
  if (prim.type === 'Points' || (prim.type === 'Mesh' && !local)) {
    if (prim.attribute('primvars:displayColor')) warnDropped(context, `The colours of ${quote(prim.name)}`, prim.place);
    const positions = transformed(pointsOf(prim), matrix);
    for (const value of positions) assertCoordinate(value, () => prim.attribute('points')?.place ?? {});
    return positions.length > 0 ? { kind: 'points', positions } : undefined;
  }
  if (!local) return undefined;
  const cage = withPositions(local, transformed(local.positions, matrix));
  reportFaults(
    cage,
    context.warn,
    ({ kind }) => prim.attribute(kind === 'vertex' ? 'points' : 'faceVertexCounts')?.place ?? {},
  );
  const isLeftHanded = prim.choice('orientation', { rightHanded: false, leftHanded: true }, 'rightHanded');
  return isLeftHanded === matrix.determinant() < 0 ? cage : flip(cage, context.task);
}

function materialName(root: Spec, path: string): string {
  const names = path.split('/').filter(Boolean);
  const shown = names
    .reduce<Spec | undefined>((parent, name) => parent?.children.get(name), root)
    ?.metadata.get('displayName');
  return typeof shown === 'string' ? shown : (names.at(-1) ?? '');
}
