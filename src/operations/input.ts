import { LIMITS } from '../mesh/limits';
import type { PointCloud } from '../mesh/point-cloud';
import { InputError } from '../numerics/input-error';
import { type Points, type Vector, magnitudeOf } from '../numerics/vector';
import { SCHEME_CHOICES } from './cages';
import { type Operation, choicesOf, defineOperation } from './operation';

export const INPUT_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'import',
    family: 'Input',
    summary: 'Reads a shape from another `.cage` file, or from OBJ, USD, glTF, PLY, STL, OFF, XYZ or CSV.',
    details:
      'A file that imports itself, directly or not, is an error. Several polylines of an OBJ file come as a list of ' +
      'curves. [Formats](formats.md) says what is read.',
    parameters: [
      { name: 'path', type: 'string', doc: 'The file, relative to this one, with `/` between folders.' },
      {
        name: 'scheme',
        type: 'option',
        optional: true,
        choices: SCHEME_CHOICES,
        doc: "Replaces the file's own scheme, which is `catmull_clark` for OBJ and `bilinear` for a mesh.",
      },
      {
        name: 'name',
        type: 'string',
        optional: true,
        doc: 'The definition, the mesh or the curves to take. Without it, the one shape that a `.cage` file shows, or all meshes joined.',
      },
      {
        name: 'curves',
        type: 'option',
        default: 'polyline',
        choices: choicesOf({
          polyline: 'Straight lines between the points.',
          through: 'A smooth curve through the points.',
          bspline: 'A cubic B-spline with the points as its control points.',
        }),
        doc: 'What the polylines of an OBJ file become.',
      },
    ],
    example: 'let original = import("tub.cage")',
    readsFiles: true,
    call: ({ path, ...options }, context) => context.load(path, options),
  }),
  defineOperation({
    name: 'points',
    family: 'Input',
    summary: 'Makes a cloud: points without faces, as a scanner gives them.',
    parameters: [{ name: 'list', type: 'points', doc: 'The points, or vertices of a cage.' }],
    example: 'let helix = points([(cos(i / 5), sin(i / 5), i / 50) for i in range(100)])',
    call: ({ list }) => ({ shape: cloudOf(list) }),
  }),
];

export function cloudOf(list: readonly Vector[]): PointCloud {
  if (list.length === 0) throw new InputError('empty-list', 'A cloud needs at least one point.');
  return cloudAt(Float64Array.from(list.flat()));
}

export function cloudAt(positions: Points): PointCloud {
  if (magnitudeOf(positions) > LIMITS.coordinate) {
    throw new InputError('bad-coordinate', `A coordinate may be ${LIMITS.coordinate} in size at most.`);
  }
  return { kind: 'points', positions };
}
