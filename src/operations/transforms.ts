import type { Shape } from '../formats/shape';
import { type Cage, defaultTolerance } from '../mesh/cage';
import { mirror } from '../modeling/mirror';
import { type Move, moveCurve, moveNetwork, movePoints } from '../modeling/move-curves';
import { type Motion, rotationOf } from '../modeling/rotation';
import { flip, rotate, scaleCage, translate } from '../modeling/transform';
import type { Task } from '../numerics/task';
import { add, ZERO } from '../numerics/vector';
import { chosen, edited, groupName } from './edits';
import { cloudAt } from './input';
import { type Operation, type Outcome, defineOperation, perAxis } from './operation';

const VERTICES = {
  name: 'vertices',
  type: 'vertices',
  optional: true,
  doc: 'The vertices of a cage to move. Without it, all.',
} as const;

const ABOUT = {
  name: 'about',
  type: 'point',
  optional: true,
  doc: 'The point that stays. Without it, the centre of `vertices` if they are given, or else the origin.',
} as const;

function moveFaceless(shape: Exclude<Shape, Cage>, move: Move, task: Task): Shape {
  if (shape.kind === 'points') return cloudAt(movePoints(shape.positions, move));
  return shape.kind === 'curve' ? moveCurve(shape, move) : moveNetwork(shape, move, task);
}

export const TRANSFORM_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'translate',
    family: 'Transforms',
    summary: 'Moves a shape, or some vertices of a cage.',
    parameters: [
      { name: 'shape', type: 'shape', doc: 'The shape to move.' },
      { name: 'by', type: 'point', doc: 'The step, such as (0, 0, 1).' },
      VERTICES,
    ],
    example: 'let deeper = translate(tub, (0, 0, -0.5), vertices: base)',
    action: { command: 'cage.translate', title: 'Translate', ask: ['by'], suffix: 'moved' },
    call: ({ shape, by, vertices }, { task }) => ({
      shape:
        shape.kind === 'cage'
          ? translate(shape, by, chosen(vertices))
          : moveFaceless(shape, { motion: (point) => add(point, by) }, task),
    }),
  }),
  defineOperation({
    name: 'rotate',
    family: 'Transforms',
    summary: 'Turns a shape, or some vertices of a cage, round an axis.',
    parameters: [
      { name: 'shape', type: 'shape', doc: 'The shape to turn.' },
      { name: 'degrees', type: 'number', doc: 'Counter-clockwise, seen from the tip of the axis.' },
      { name: 'axis', type: 'axis', default: 'z', doc: 'x, y, z or a direction.' },
      ABOUT,
      VERTICES,
    ],
    example: 'let tipped = rotate(tub, 90, axis: x)',
    action: { command: 'cage.rotate', title: 'Rotate', ask: ['degrees', 'axis'], suffix: 'turned' },
    call: ({ shape, degrees, axis, about, vertices }, { task }) => ({
      shape:
        shape.kind === 'cage'
          ? rotate(shape, axis, degrees, { about, vertices: chosen(vertices) })
          : moveFaceless(shape, { motion: rotationOf(axis, degrees), about }, task),
    }),
  }),
  defineOperation({
    name: 'scale',
    family: 'Transforms',
    summary: 'Enlarges or shrinks a shape, or some vertices of a cage.',
    details:
      'A negative factor reflects. The faces of a whole cage still point outward afterwards. Factors that ' +
      'differ turn a circle or an arc into a curve through points of the ellipse.',
    parameters: [
      { name: 'shape', type: 'shape', doc: 'The shape to scale.' },
      { name: 'by', type: 'number or point', doc: 'The factor for all axes, or one for each, such as (2, 1, 1).' },
      ABOUT,
      VERTICES,
    ],
    example: 'let longer = scale(tub, (1.5, 1, 1))',
    action: { command: 'cage.scale', title: 'Scale', ask: ['by'], suffix: 'scaled' },
    call({ shape, by, about, vertices }, { task }): Outcome {
      const factors = perAxis(by);
      if (shape.kind === 'cage')
        return { shape: scaleCage(shape, factors, { about, vertices: chosen(vertices) }, task) };
      const motion: Motion = ([x, y, z]) => [x * factors[0], y * factors[1], z * factors[2]];
      return { shape: moveFaceless(shape, { motion, about, factors }, task) };
    },
  }),
  defineOperation({
    name: 'mirror',
    family: 'Transforms',
    summary: 'Completes half a cage with its reflection, welded on the plane.',
    details:
      'Faces that lie in the plane are removed, and open edges in the plane are welded. Reflected faces point ' +
      'outward and are in the groups of their originals. The reflection of the vertex `a` is `a_mirrored`. For the ' +
      'reflection alone, use `scale` with a factor of -1.',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'One half.' },
      { name: 'axis', type: 'axis', default: 'x', doc: 'The normal of the plane: x, y, z or a direction.' },
      { name: 'about', type: 'point', optional: true, doc: 'A point of the plane. Without it, the origin.' },
      {
        name: 'tolerance',
        type: 'number',
        optional: true,
        min: 0,
        doc: 'How near a vertex counts as on the plane. Without it, 1/1000 of the diagonal.',
      },
      { name: 'name', type: 'string', default: 'mirrored', doc: 'The group of the reflected faces.' },
    ],
    example: 'let double = mirror(tub, z)',
    action: { command: 'cage.mirror', title: 'Mirror', ask: ['axis'], suffix: 'mirrored' },
    call({ cage, axis, about = ZERO, tolerance = defaultTolerance(cage), name }, { task }): Outcome {
      const whole = mirror(cage, { axis, about, tolerance, name: groupName(name) }, task);
      const message =
        "The cage lies on both sides of the plane, so its reflection may overlap it. Move it, or give 'about'.";
      return edited(
        cage,
        whole.cage,
        whole.crossesPlane ? [{ severity: 'warning', code: 'crosses-plane', message }] : [],
      );
    },
  }),
  defineOperation({
    name: 'flip',
    family: 'Transforms',
    summary: 'Reverses every face, so that the surface faces the other way.',
    parameters: [{ name: 'cage', type: 'cage', doc: 'The cage to turn inside out.' }],
    example: 'let cavity = flip(tub)',
    action: { command: 'cage.flip', title: 'Flip All Faces', ask: [], suffix: 'flipped' },
    call: ({ cage }, { task }) => ({ shape: flip(cage, task) }),
  }),
];
