import { counted } from '../formats/notice';
import { type Cage, defaultTolerance, faceCountOf, SCHEME_NAMES } from '../mesh/cage';
import { LIMITS } from '../mesh/limits';
import { type SchemeText, chooseScheme, overrideScheme, schemeText } from '../mesh/scheme-options';
import { traitsOf } from '../mesh/scheme-traits';
import { triangulate } from '../mesh/triangulate';
import { assertUsable, tagWarnings } from '../mesh/validate';
import { refineAdaptively } from '../modeling/adaptive-refinement';
import { unwrap } from '../modeling/unwrap';
import { changeBySubdividing, subdivide } from '../subdivision/subdivide';
import { type Choice, type Operation, type Outcome, type Remark, defineOperation } from './operation';

/** An argument with these choices may have options too, as in `loop(alpha: 0.5)`. */
export const SCHEME_CHOICES: Choice<SchemeText>[] = SCHEME_NAMES.map((scheme) => ({
  name: scheme,
  description: traitsOf({ scheme }).description,
}));

/** The same cage if nothing changes. Its own scheme by the bare name keeps its options. */
export function withScheme(cage: Cage, scheme: SchemeText): Cage {
  const choice = overrideScheme(cage, scheme);
  if (schemeText(choice) === schemeText(cage)) return cage;
  const changed = { ...cage, ...choice };
  assertUsable(changed);
  return changed;
}

/** Tells of the tags that a changed cage's scheme does not follow, unless it was so before. */
export function tagRemarks(before: Cage, after: Cage): Remark[] {
  const known = new Set(tagWarnings(before).map(({ code }) => code));
  return tagWarnings(after).flatMap(({ severity, code, message }) =>
    known.has(code) ? [] : { severity, code, message },
  );
}

function subdivisionRemarks(cage: Cage): Remark[] {
  const message = changeBySubdividing(cage);
  return message ? [{ severity: 'warning', code: 'surface-changed', message }] : [];
}

export const CAGE_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'subdivide',
    family: 'Cages',
    summary: 'Refines a cage into a denser one with the same limit surface.',
    details:
      'Tags, groups, UVs and vertex names carry over. Finite sharpness falls by 1 each step. Under `doo_sabin` and ' +
      '`biquartic` the vertices turn into faces and lose their names. A warning says where the surface changes, as it ' +
      'always does under `s_patch`.',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'The cage to refine.' },
      { name: 'levels', type: 'integer', default: 1, min: 0, max: LIMITS.level, doc: 'The number of uniform steps.' },
    ],
    example: 'let dense = subdivide(tub, 2)',
    action: { command: 'cage.subdivide', title: 'Subdivide', ask: ['levels'], suffix: 'refined' },
    call({ cage, levels }, { task }): Outcome {
      const shape = subdivide(cage, levels, task);
      return { shape, remarks: levels > 0 ? subdivisionRemarks(cage) : [] };
    },
  }),
  defineOperation({
    name: 'refine',
    family: 'Cages',
    summary: 'Subdivides only where it is needed to come within a tolerance of the limit surface, with quads alone.',
    details:
      'The method is that of Cheng (2007), for the scheme `catmull_clark`. The result is a `bilinear` cage without ' +
      'cracks. It reports its largest distance from the limit surface. Groups and holes carry over; UVs do not.',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'The cage to refine.' },
      {
        name: 'tolerance',
        type: 'number',
        optional: true,
        min: 0,
        doc: 'In model units. Without it, 1/1000 of the diagonal.',
      },
    ],
    example: 'let quads = refine(tub, tolerance: 0.02)',
    action: { command: 'cage.refine', title: 'Refine to a Tolerance', ask: ['tolerance'], suffix: 'quads' },
    call({ cage, tolerance = defaultTolerance(cage) }, { task }): Outcome {
      const { cage: shape, maxError, shortfall } = refineAdaptively(cage, tolerance, task);
      const remarks: Remark[] = [];
      if (shortfall) remarks.push({ severity: 'error', code: 'missed-tolerance', message: shortfall });
      if (cage.uvs) remarks.push({ severity: 'warning', code: 'dropped', message: 'The refined cage has no UVs.' });
      const summary = `Refined to ${counted(faceCountOf(shape), 'quad', 'quads')}: largest error ${Number(maxError.toPrecision(2))}.`;
      return { shape, report: { summary, maxError }, remarks };
    },
  }),
  defineOperation({
    name: 'unwrap',
    family: 'Cages',
    summary: 'Gives a cage new texture coordinates, in rectangular blocks of quads.',
    details:
      'This is regular division (Cheng 2007). Lines are traced from each extraordinary vertex until they meet, and ' +
      'the blocks between them are laid out in the unit square at one scale. A cage with other faces than quads ' +
      'is subdivided once first, with a warning if that changes its surface, or refused under `doo_sabin` and ' +
      '`biquartic`. Schemes for triangles are refused.',
    parameters: [{ name: 'cage', type: 'cage', doc: 'The cage to map.' }],
    example: 'let mapped = unwrap(tub)',
    action: { command: 'cage.unwrap', title: 'Unwrap UVs', ask: [], suffix: 'mapped' },
    call({ cage }, { task }): Outcome {
      const { cage: shape, blocks } = unwrap(cage, task);
      const remarks = faceCountOf(shape) > faceCountOf(cage) ? subdivisionRemarks(cage) : [];
      return { shape, report: { summary: `Unwrapped into ${counted(blocks.length, 'block')}.` }, remarks };
    },
  }),
  defineOperation({
    name: 'triangulate',
    family: 'Cages',
    summary: 'Splits every face into triangles.',
    details:
      'The vertices, the tags and the scheme stay, except that `four_point` becomes `modified_butterfly`. The limit surface changes.',
    parameters: [{ name: 'cage', type: 'cage', doc: 'The cage whose faces are split.' }],
    example: 'let triangles = triangulate(tub)',
    action: { command: 'cage.triangulate', title: 'Triangulate', ask: [], suffix: 'triangles' },
    call({ cage }): Outcome {
      const shape = { ...triangulate(cage), ...(cage.scheme === 'four_point' && chooseScheme('modified_butterfly')) };
      assertUsable(shape);
      return { shape, remarks: tagRemarks(cage, shape) };
    },
  }),
  defineOperation({
    name: 'with_scheme',
    family: 'Cages',
    summary: 'Gives the same cage under another subdivision scheme.',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'The cage to reinterpret.' },
      {
        name: 'scheme',
        type: 'option',
        choices: SCHEME_CHOICES,
        doc: 'The scheme of the result, with any options, as in `loop(alpha: 0.5)`.',
      },
    ],
    example: 'let rounded = with_scheme(triangulate(tub), loop)',
    action: { command: 'cage.withScheme', title: 'Change Scheme', ask: ['scheme'], suffix: 'variant' },
    call({ cage, scheme }): Outcome {
      const shape = withScheme(cage, scheme === cage.scheme ? `${scheme}()` : scheme);
      return { shape, remarks: tagRemarks(cage, shape) };
    },
  }),
];
