import { box, cylinder, grid, sphere, torus } from '../modeling/primitives';
import { revolve } from '../modeling/revolve';
import { tube } from '../modeling/tube';
import { type Operation, defineOperation, perAxis } from './operation';

export const PRIMITIVE_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'box',
    family: 'Primitives',
    summary: 'Makes a box, centred on the origin.',
    details:
      'The size is that of the cage; the surface fills it as the edges get sharper. The groups are `left` and ' +
      '`right` along x, `front` and `back` along y, and `bottom` and `top` along z. Each lists its faces row by ' +
      'row, from the lower left as seen from outside.',
    parameters: [
      { name: 'size', type: 'number or point', default: 2, min: 0, doc: 'The length along all axes, or along each.' },
      {
        name: 'segments',
        type: 'number or point',
        default: 1,
        min: 1,
        doc: 'The faces along all axes, or along each.',
      },
      {
        name: 'sharpness',
        type: 'number',
        default: 0,
        min: 0,
        doc: 'The sharpness of its twelve edges. 10 and above is infinite.',
      },
    ],
    example: 'let soap = box((3, 2, 1), sharpness: 1.5)',
    call: ({ size, segments, sharpness }, { task }) => ({
      shape: box(perAxis(size), perAxis(segments), sharpness, task),
    }),
  }),
  defineOperation({
    name: 'grid',
    family: 'Primitives',
    summary: 'Makes a flat sheet of quads, centred on the origin and facing up.',
    details:
      'Vertices and faces are numbered row by row from the front left. The faces along its edges are the groups ' +
      '`left`, `right`, `front` and `back`, and the others are `middle`.',
    parameters: [
      { name: 'width', type: 'number', default: 2, min: 0, doc: 'Along x.' },
      { name: 'depth', type: 'number', default: 2, min: 0, doc: 'Along y.' },
      { name: 'columns', type: 'integer', default: 4, min: 1, doc: 'The faces along x.' },
      { name: 'rows', type: 'integer', default: 4, min: 1, doc: 'The faces along y.' },
    ],
    example: 'let sheet = grid(3, 2, columns: 6)',
    call: ({ width, depth, columns, rows }, { task }) => ({ shape: grid(width, depth, columns, rows, task) }),
  }),
  defineOperation({
    name: 'cylinder',
    family: 'Primitives',
    summary: 'Makes a closed cylinder round the z axis, centred on the origin.',
    details:
      'The groups `bottom` and `top` are one face each. `wall` lists its faces ring by ring from the bottom, ' +
      'counter-clockwise from the one that faces along x.',
    parameters: [
      { name: 'radius', type: 'number', default: 1, min: 0, doc: 'Of the surface. The cage is a little wider.' },
      { name: 'height', type: 'number', default: 2, min: 0, doc: 'Along z.' },
      { name: 'sides', type: 'integer', default: 8, min: 3, doc: 'The faces round the axis.' },
      { name: 'segments', type: 'integer', default: 1, min: 1, doc: 'The faces along the axis.' },
      {
        name: 'sharpness',
        type: 'number',
        default: 10,
        min: 0,
        doc: 'The sharpness of both rims. 10 and above is infinite.',
      },
    ],
    example: 'let puck = cylinder(1.5, 1, sharpness: 2)',
    call: ({ sharpness, ...options }, { task }) => ({ shape: cylinder({ ...options, sharpness }, task) }),
  }),
  defineOperation({
    name: 'sphere',
    family: 'Primitives',
    summary: 'Makes a ball of quads without poles, centred on the origin.',
    details: 'It has the faces and groups of a `box`. From 4 segments on, the surface is within 0.2% of the radius.',
    parameters: [
      { name: 'radius', type: 'number', default: 1, min: 0, doc: 'Of the surface. The cage is a little wider.' },
      {
        name: 'segments',
        type: 'integer',
        default: 4,
        min: 1,
        max: 64,
        doc: 'The faces along a quarter of the equator.',
      },
    ],
    example: 'let ball = sphere(1.5)',
    call: ({ radius, segments }, { task }) => ({ shape: sphere(radius, segments, task) }),
  }),
  defineOperation({
    name: 'torus',
    family: 'Primitives',
    summary: 'Makes a ring round the z axis, centred on the origin.',
    details:
      'The radii are those of the surface. The groups are `outside`, `top`, `inside` and `bottom`. Each lists its ' +
      'faces ring by ring, counter-clockwise from the one on the x axis.',
    parameters: [
      { name: 'radius', type: 'number', default: 1, min: 0, doc: 'From the axis to the middle of the tube.' },
      { name: 'tube', type: 'number', default: 0.25, min: 0, doc: 'The radius of the tube.' },
      { name: 'sides', type: 'integer', default: 12, min: 3, doc: 'The faces round the axis.' },
      { name: 'tube_sides', type: 'integer', default: 8, min: 3, doc: 'The faces round the tube.' },
    ],
    example: 'let ring = torus(2, tube: 0.5)',
    call: (args, { task }) => ({ shape: torus(args.radius, args.tube, args.sides, args.tube_sides, task) }),
  }),
  defineOperation({
    name: 'revolve',
    family: 'Primitives',
    summary: 'Turns a profile round an axis, as on a lathe.',
    details:
      'The points are control points: the surface rounds their corners off. A point given twice in a row is a ' +
      'crease. An end on the axis closes the surface there, and a profile that ends where it starts makes a ring. ' +
      'The faces point outward whichever way the profile runs.\n\n' +
      'The faces from one point to the next are the groups `band0`, `band1` and so on. Each goes counter-clockwise ' +
      'from the face that the profile runs through.',
    parameters: [
      { name: 'profile', type: 'points', doc: 'For the z axis, points such as `(radius, 0, height)`.' },
      {
        name: 'sides',
        type: 'integer',
        default: 12,
        min: 3,
        doc: 'The faces round the axis. It does not alter the radii.',
      },
      { name: 'axis', type: 'axis', default: 'z', doc: 'The direction of the axis, which passes through the origin.' },
      {
        name: 'sharpness',
        type: 'number',
        default: 10,
        min: 0,
        doc: 'The sharpness at repeated points. 10 and above is infinite.',
      },
    ],
    example: 'let vase = revolve([(0, 0, 0), (1, 0, 0), (1, 0, 0), (2, 0, 2), (0.3, 0, 3), (1, 0, 4)])',
    call: ({ profile, sharpness, ...options }, { task }) => ({
      shape: revolve(profile, { ...options, sharpness }, task),
    }),
  }),
  defineOperation({
    name: 'tube',
    family: 'Primitives',
    summary: 'Makes a round tube along a path, with the least twist.',
    details:
      'The points are control points: the tube rounds their corners off, and is thinner in a tight bend. A path ' +
      'that ends where it starts makes a loop. The groups are `wall` and, on an open path, `start` and `end`.',
    parameters: [
      { name: 'path', type: 'points', doc: 'The centre of each ring of vertices.' },
      { name: 'radius', type: 'number', default: 0.25, min: 0, doc: 'Of the surface, where the path is straight.' },
      {
        name: 'end_radius',
        type: 'number',
        optional: true,
        min: 0,
        doc: 'Tapers the tube, evenly from point to point.',
      },
      { name: 'sides', type: 'integer', default: 8, min: 3, doc: 'The faces round the tube.' },
      {
        name: 'sharpness',
        type: 'number',
        default: 10,
        min: 0,
        doc: 'The sharpness of the rims of its ends. 10 and above is infinite.',
      },
    ],
    example: 'let spring = tube([(cos(t), sin(t), t / 10) for t in range(0, 4 * tau, tau / 8)], 0.15)',
    call: ({ path, end_radius: endRadius, sharpness, ...shape }, { task }) => ({
      shape: tube(path, { ...shape, endRadius, sharpness }, task),
    }),
  }),
];
