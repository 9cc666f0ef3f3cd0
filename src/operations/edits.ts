import { counted } from '../formats/notice';
import { type Cage, defaultTolerance, vertexCountOf } from '../mesh/cage';
import { checkCage } from '../mesh/validate';
import { bridge } from '../modeling/bridge';
import { join, removeFaces, weld } from '../modeling/combine';
import { extrude, inset } from '../modeling/extrude';
import { crease, withGroup } from '../modeling/tagging';
import { thicken } from '../modeling/thicken';
import { InputError } from '../numerics/input-error';
import { tagRemarks } from './cages';
import { type Operation, type Outcome, type Remark, defineOperation } from './operation';

/** A filter that matches nothing is a mistake, which doing nothing would hide. */
export function chosen<Selection extends readonly unknown[] | undefined>(selection: Selection): Selection {
  if (selection?.length === 0) throw new InputError('empty-list', 'Nothing is selected.');
  return selection;
}

export function groupName(name: string): string {
  if (name === '') throw new InputError('out-of-range', "'name' cannot be empty.");
  return name;
}

/** Passes on the first fault that an edit has brought into a sound cage. */
export function edited(before: Cage, shape: Cage, remarks: readonly Remark[] = []): Outcome {
  const [fault] = checkCage(shape);
  if (!fault || checkCage(before).length > 0) return { shape, remarks };
  return { shape, remarks: [...remarks, { severity: fault.severity, code: fault.code, message: fault.message }] };
}

const CAGE = { name: 'cage', type: 'cage', doc: 'The cage to change.' } as const;

const SEPARATE = {
  name: 'separate',
  type: 'boolean',
  default: false,
  doc: 'Treats each face alone, rather than neighbours as one patch.',
} as const;

const OUTLINE_SHARPNESS = {
  name: 'sharpness',
  type: 'number',
  default: 0,
  min: 0,
  doc: "The sharpness of the faces' new outline.",
} as const;

export const EDIT_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'extrude',
    family: 'Editing',
    summary: 'Pulls faces out, or pushes them in, and joins them to where they were with new sides.',
    details:
      'The faces keep their groups and join the group `extruded`; the new quads are `extruded_sides`. The old ' +
      'outline stays behind with its names and tags. The sides take their UVs from it.',
    parameters: [
      CAGE,
      { name: 'faces', type: 'faces', doc: 'The faces to move: a group, or numbers such as [0, 3].' },
      {
        name: 'by',
        type: 'number or point',
        default: 1,
        doc: 'A distance along the normals, or a step such as (0, 0, 1).',
      },
      { name: 'scale', type: 'number', default: 1, min: 0, doc: 'Scales each patch about its centre.' },
      SEPARATE,
      OUTLINE_SHARPNESS,
      { name: 'name', type: 'string', default: 'extruded', doc: 'Names the two groups.' },
    ],
    example: 'let plinth = extrude(tub, base, 0.4, scale: 1.2, sharpness: 10)',
    action: { command: 'cage.extrude', title: 'Extrude Faces', ask: ['faces', 'by'], suffix: 'extruded' },
    call: ({ cage, faces, name, sharpness, ...options }, { task }) =>
      edited(cage, extrude(cage, chosen(faces), { ...options, sharpness, name: groupName(name) }, task)),
  }),
  defineOperation({
    name: 'inset',
    family: 'Editing',
    summary: 'Shrinks faces inside a new margin of quads.',
    details:
      'The faces keep their groups and join the group `inset`; the margin is `inset_sides`. The old outline stays ' +
      'with its names and tags, and the texture stays in place. A margin too wide for a face is an error.',
    parameters: [
      CAGE,
      { name: 'faces', type: 'faces', doc: 'The faces to shrink: a group, or numbers such as [0, 3].' },
      { name: 'by', type: 'number', default: 0.1, min: 0, doc: 'The width of the margin.' },
      SEPARATE,
      OUTLINE_SHARPNESS,
      { name: 'name', type: 'string', default: 'inset', doc: 'Names the two groups.' },
    ],
    example: 'let footed = inset(tub, base, 0.2)',
    action: { command: 'cage.inset', title: 'Inset Faces', ask: ['faces', 'by'], suffix: 'inset' },
    call: ({ cage, faces, name, sharpness, ...options }, { task }) =>
      edited(cage, inset(cage, chosen(faces), { ...options, sharpness, name: groupName(name) }, task)),
  }),
  defineOperation({
    name: 'bridge',
    family: 'Editing',
    summary: 'Replaces two patches of faces with a tube between them: a handle, a strut or a hole.',
    details:
      'The patches need equally many edges round them. Between patches that stand back to back the tube is a ' +
      'tunnel; otherwise it arches out. More patches make more bridges, paired in the order given. To bridge two ' +
      'cages, `join` them first. The tube takes its UVs from the outline of its first end.',
    parameters: [
      CAGE,
      { name: 'faces', type: 'faces', doc: 'The faces at both ends, such as [0, 3].' },
      {
        name: 'through',
        type: 'points',
        optional: true,
        doc: 'The centre of each ring of vertices on the way, from either end.',
      },
      {
        name: 'segments',
        type: 'integer',
        optional: true,
        min: 1,
        doc: 'The faces along the arch. Without it, 1 and one more for each 45° that it turns.',
      },
      {
        name: 'sharpness',
        type: 'number',
        default: 0,
        min: 0,
        doc: 'The least sharpness of the edges round both ends.',
      },
      { name: 'name', type: 'string', default: 'bridge', doc: 'The group of the new faces.' },
    ],
    example: 'let bead = bridge(inset(box(), [top, bottom], 0.5), inset)',
    action: { command: 'cage.bridge', title: 'Bridge Faces', ask: ['faces'], suffix: 'bridged' },
    call: ({ cage, faces, name, sharpness, ...options }, { task }) =>
      edited(cage, bridge(cage, chosen(faces), { ...options, sharpness, name: groupName(name) }, task)),
  }),
  defineOperation({
    name: 'thicken',
    family: 'Editing',
    summary: 'Turns a sheet into a solid, or a solid into a hollow one.',
    details:
      'The sheet stays as the front. Its copy behind it is the group `underside`, with the same tags and UVs, and ' +
      'the quads between their boundaries are `rim`. The thickness is that of the cage, not of the surface.',
    parameters: [
      CAGE,
      { name: 'by', type: 'number', default: 0.1, min: 0, doc: 'The thickness.' },
      { name: 'sharpness', type: 'number', default: 0, min: 0, doc: 'The sharpness of both edges of the rim.' },
    ],
    example: 'let shell = thicken(remove(tub, [rim, basin]), 0.08)',
    action: { command: 'cage.thicken', title: 'Thicken', ask: ['by'], suffix: 'thick' },
    call: ({ cage, by, sharpness }, { task }) => edited(cage, thicken(cage, by, sharpness, task)),
  }),
  defineOperation({
    name: 'crease',
    family: 'Editing',
    summary: 'Sets the sharpness of edges or vertices.',
    details: 'With neither `edges` nor `vertices`, it takes all edges.',
    parameters: [
      CAGE,
      {
        name: 'edges',
        type: 'edges',
        optional: true,
        doc: 'A group for its outline, or chains such as [[a, b], [c, d, e]].',
      },
      {
        name: 'sharpness',
        type: 'number',
        default: 10,
        min: 0,
        doc: 'The sharpness: 0 is smooth, and 10 and above is infinite.',
      },
      {
        name: 'angle',
        type: 'number',
        optional: true,
        min: 0,
        max: 180,
        doc: 'Keeps only the edges at which the cage bends by at least so many degrees.',
      },
      { name: 'vertices', type: 'vertices', optional: true, doc: 'The vertices to make corners.' },
    ],
    example: 'let crisp = crease(tub, rim, sharpness: 3)',
    action: { command: 'cage.crease', title: 'Crease Edges', ask: ['sharpness'], suffix: 'creased' },
    call({ cage, sharpness, ...options }): Outcome {
      const { cage: shape, count } = crease(cage, { ...options, sharpness });
      if (count > 0) return { shape, remarks: tagRemarks(cage, shape) };
      const message = options.angle ? `No selected edge bends by ${options.angle} degrees.` : 'Nothing is selected.';
      return { shape, remarks: [{ severity: 'warning', code: 'empty-list', message }] };
    },
  }),
  defineOperation({
    name: 'remove',
    family: 'Editing',
    summary: 'Removes faces, and the vertices that only they use.',
    details: 'This leaves an open boundary. A `hole` in a block, by contrast, still shapes its neighbours.',
    parameters: [
      CAGE,
      { name: 'faces', type: 'faces', doc: 'The faces to remove: a group, or numbers such as [0, 3].' },
    ],
    example: 'let hull = remove(tub, [rim, basin])',
    action: { command: 'cage.remove', title: 'Remove Faces', ask: ['faces'], suffix: 'cut' },
    call: ({ cage, faces }, { task }) => edited(cage, removeFaces(cage, chosen(faces), task)),
  }),
  defineOperation({
    name: 'group',
    family: 'Editing',
    summary: 'Names a set of faces, so that later steps and exported files can refer to it.',
    parameters: [
      CAGE,
      { name: 'faces', type: 'faces', doc: 'The faces to name: groups, or numbers such as [0, 3].' },
      { name: 'name', type: 'string', doc: 'The name of the group. It replaces any other of that name.' },
    ],
    example: 'let named = group(tub, [f for f in tub.faces if f.normal.z > 0.9], "level")',
    action: { command: 'cage.group', title: 'Name Faces', ask: ['faces', 'name'], suffix: 'named' },
    call: ({ cage, faces, name }) => ({ shape: withGroup(cage, chosen(faces), groupName(name)) }),
  }),
  defineOperation({
    name: 'join',
    family: 'Editing',
    summary: 'Puts several cages into one, without changing their surfaces.',
    details:
      'They need the same scheme and rules. Groups of one name merge, and a repeated vertex name becomes `a_2`. ' +
      'UVs carry over if all have them. `weld` or `bridge` then connects the pieces.',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'The first piece. Its vertices and faces keep their numbers.' },
      { name: 'others', type: 'cages', doc: 'Another cage, or a list of them.' },
    ],
    example: 'let pair = join(tub, translate(tub, (0, 3, 0)))',
    action: { command: 'cage.join', title: 'Join', ask: ['others'], suffix: 'joined' },
    call({ cage, others }, { task }): Outcome {
      const shape = join([cage, ...others], task);
      if (shape.uvs || ![cage, ...others].some(({ uvs }) => uvs)) return { shape };
      return { shape, report: { summary: 'Not all pieces have UVs, so the joined cage has none.' } };
    },
  }),
  defineOperation({
    name: 'weld',
    family: 'Editing',
    summary: 'Merges vertices that lie close together.',
    details:
      'The vertex with the lower number keeps its place and name, and the sharper tag wins. Faces that collapse or ' +
      'repeat are removed, and so are two that end up back to back.',
    parameters: [
      CAGE,
      {
        name: 'tolerance',
        type: 'number',
        optional: true,
        min: 0,
        doc: 'The largest distance that is closed. Without it, 1/1000 of the diagonal.',
      },
      { name: 'vertices', type: 'vertices', optional: true, doc: 'The vertices that may merge. Without it, all.' },
    ],
    example: 'let bar = weld(join(box(), translate(box(), (2, 0, 0))))',
    action: { command: 'cage.weld', title: 'Weld Vertices', ask: [], suffix: 'welded' },
    call({ cage, tolerance = defaultTolerance(cage), vertices }, { task }): Outcome {
      const shape = weld(cage, tolerance, chosen(vertices), task);
      const fewer = counted(vertexCountOf(cage) - vertexCountOf(shape), 'vertex', 'vertices');
      return { ...edited(cage, shape), report: { summary: `Welding removed ${fewer}.` } };
    },
  }),
];
