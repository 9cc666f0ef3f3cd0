import type { Cage, SchemeName } from '../mesh/cage';
import { LIMITS } from '../mesh/limits';
import { triangulate } from '../mesh/triangulate';
import { assertUsable } from '../mesh/validate';
import { subdivide } from '../subdivision/subdivide';
import { type Operation, choicesOf, defineOperation } from './operation';

export const SCHEME_CHOICES = choicesOf<SchemeName>({
  catmull_clark: 'Smooth surfaces from any polygons, at their best on quads.',
  loop: 'Smooth surfaces from triangles only.',
  bilinear: 'The faces themselves, without smoothing.',
});

export function withScheme(cage: Cage, scheme: SchemeName): Cage {
  if (scheme === cage.scheme) return cage;
  const changed = { ...cage, scheme };
  assertUsable(changed);
  return changed;
}

export const CAGE_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'subdivide',
    family: 'Cages',
    summary: 'Refines a cage into a denser one with the same limit surface.',
    details: 'Creases, corners, holes, groups, UVs and vertex names carry over. Finite sharpness falls by 1 each step.',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'The cage to refine.' },
      { name: 'levels', type: 'integer', default: 1, min: 0, max: LIMITS.level, doc: 'The number of uniform steps.' },
    ],
    example: 'let dense = subdivide(tub, 2)',
    action: { command: 'cage.subdivide', title: 'Subdivide', ask: ['levels'], suffix: 'refined' },
    call: ({ cage, levels }, { task }) => ({ shape: subdivide(cage, levels, task) }),
  }),
  defineOperation({
    name: 'triangulate',
    family: 'Cages',
    summary: 'Splits every face into triangles.',
    details: 'The vertices, the tags and the scheme stay. The limit surface changes.',
    parameters: [{ name: 'cage', type: 'cage', doc: 'The cage whose faces are split.' }],
    example: 'let triangles = triangulate(tub)',
    action: { command: 'cage.triangulate', title: 'Triangulate', ask: [], suffix: 'triangles' },
    call: ({ cage }) => ({ shape: triangulate(cage) }),
  }),
  defineOperation({
    name: 'with_scheme',
    family: 'Cages',
    summary: 'Gives the same cage under another subdivision scheme.',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'The cage to reinterpret.' },
      { name: 'scheme', type: 'option', choices: SCHEME_CHOICES, doc: 'The scheme of the result.' },
    ],
    example: 'let rounded = with_scheme(triangulate(tub), loop)',
    action: { command: 'cage.withScheme', title: 'Change Scheme', ask: ['scheme'], suffix: 'variant' },
    call: ({ cage, scheme }) => ({ shape: withScheme(cage, scheme) }),
  }),
];
