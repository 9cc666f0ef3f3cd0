import { type Judgement, judgeCurveScheme, judgeMask } from '../analysis/smoothness/curves';
import { counted } from '../formats/notice';
import { LIMITS } from '../mesh/limits';
import { cageOfGrid, gridOfCage, gridOfRows, subdivideTriangle } from '../modeling/control-nets';
import { assertDraftSize } from '../modeling/draft';
import { InputError } from '../numerics/input-error';
import { scale } from '../numerics/vector';
import { CURVE_SCHEMES, type CurveSchemeChoice, type CurveSchemeName, curveOptionsOf } from '../splines/curve';
import { areHalves, type CurveOption, type Cuts, HALVES } from '../splines/line';
import { boxSplineMask, diagonalOfMask, maskIn, type MaskRows } from '../splines/mask';
import { refineLattice, refineRowsAndColumns } from '../splines/point-grid';
import { MASK_ENDS } from '../splines/schemes/masks';
import { subdivideCurve } from '../splines/subdivide-curve';
import { type Choice, type Chosen, type Operation, type Outcome, type Remark, defineOperation } from './operation';

export function curveSchemeChoices<Name extends CurveSchemeName>(names: readonly Name[]): Choice<Name>[] {
  return names.map((name) => {
    const { description, options = [] } = CURVE_SCHEMES[name];
    return { name, description, options };
  });
}

export function smoothnessRemarks(judgement: Judgement | undefined): Remark[] {
  return judgement && judgement.order < 1
    ? [{ severity: 'warning', code: 'not-smooth', message: judgement.summary }]
    : [];
}

function directionCount(name: string, direction: string, usual: number, least: number): CurveOption {
  const doc = `How often it averages ${direction}.`;
  return { name, doc, default: usual, range: [least, 5], integer: true };
}

const BOX_SPLINE: Choice<'box_spline'> = {
  name: 'box_spline',
  description: "For grids only: a box spline in up to four directions. The default is Loop's on regular triangles.",
  options: [
    directionCount('rows', 'along the rows', 2, 1),
    directionCount('columns', 'along the columns', 2, 1),
    directionCount('diagonals', 'along the diagonal from the first corner of each quad', 2, 0),
    directionCount('antidiagonals', 'along the other diagonal', 0, 0),
    MASK_ENDS,
  ],
};

const LINE_CHOICES = curveSchemeChoices(['bspline', 'bezier', 'corner_cutting', 'four_point', 'mask', 'polyline']);
const GRID_CHOICES = [...LINE_CHOICES, BOX_SPLINE];

const SPLIT = {
  name: 'split',
  type: 'numbers',
  optional: true,
  min: 0.001,
  max: 0.999,
  doc: 'For `bspline` and `bezier`: how far along each span it is split. A list is used in turn. Without it, 0.5.',
} as const;

export const CURVE_STEP_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'subdivide_curve',
    family: 'Curves',
    summary: 'Gives the same curve with more control points, by steps of its own scheme.',
    details:
      'A B-spline gets new knots, and a Bézier curve is split into pieces. `through`, `arcs` and `carpenter` have no ' +
      'step. See [Curve schemes](schemes/curves.md#subdividing-a-curve).',
    parameters: [
      { name: 'curve', type: 'curve', doc: 'The curve to refine.' },
      {
        name: 'levels',
        type: 'integer',
        optional: true,
        min: 0,
        max: 16,
        doc: 'The number of steps, each of which about doubles the points. Without it, 1.',
      },
      SPLIT,
      {
        name: 'at',
        type: 'numbers',
        optional: true,
        min: 0,
        max: 1,
        doc: 'For `bspline` and `bezier`: split only at these parameters, in place of `levels` and `split`.',
      },
    ],
    example: 'let denser = subdivide_curve(curve([(0, 0, 0), (1, 2, 0), (3, 2, 1), (4, 0, 0)], scheme: bezier), 2)',
    action: {
      command: 'cage.subdivideCurve',
      title: 'Subdivide Curve',
      ask: ['levels'],
      suggest: { levels: 1 },
      suffix: 'refined',
    },
    call({ curve, levels, split, at }, { task }): Outcome {
      if (at && (levels ?? split) !== undefined) {
        throw new InputError('bad-argument', '`at` says where to split, so it goes without `levels` and `split`.');
      }
      if (at?.some((t) => t < 1e-9 || t > 1 - 1e-9)) {
        throw new InputError('bad-argument', 'A curve cannot be split at 0 or 1, which are its ends.');
      }
      return { shape: subdivideCurve(curve, levels ?? 1, at ? { at } : cutsOf(split), task) };
    },
  }),
  defineOperation({
    name: 'subdivide_grid',
    family: 'Cages',
    summary: 'Refines a rectangular grid by any curve scheme, by a box spline, or by a mask of your own.',
    details:
      'The result is the refined control net, as a `bilinear` cage without tags, groups or UVs. It nears the limit ' +
      'surface with each level. See [Curve schemes](schemes/curves.md#grids).',
    parameters: [
      { name: 'grid', type: 'grid', doc: 'A sheet, tube or torus of quads, or a list of rows of points.' },
      { name: 'levels', type: 'integer', default: 3, min: 1, max: LIMITS.level, doc: 'The number of steps.' },
      {
        name: 'scheme',
        type: 'option',
        withOptions: true,
        default: 'bspline',
        choices: GRID_CHOICES,
        doc: 'What refines the rows, or the whole grid. It may have options, as in `bspline(degree: 5)`.',
      },
      {
        name: 'cross_scheme',
        type: 'option',
        withOptions: true,
        optional: true,
        choices: LINE_CHOICES,
        doc: 'What refines the columns. Without it, the same.',
      },
      SPLIT,
    ],
    example: 'let ring = subdivide_grid(torus(), 3, scheme: bspline(degree: 5), cross_scheme: four_point)',
    action: {
      command: 'cage.subdivideGrid',
      title: 'Subdivide Grid by a Mask',
      ask: ['scheme', 'levels'],
      suffix: 'refined',
    },
    call({ grid: given, levels, scheme, cross_scheme: crossScheme, split }, { task }): Outcome {
      const grid = Array.isArray(given) ? gridOfRows(given) : gridOfCage(given);
      const isTagged =
        !Array.isArray(given) &&
        [given.creases.vertices, given.corners.vertices, given.holes].some((t) => t.length > 0);
      const message = 'Creases, corners and holes have no effect on a grid that is refined by a mask.';
      const dropped: Remark[] = isTagged ? [{ severity: 'warning', code: 'dropped', message }] : [];
      const cuts = cutsOf(split);
      const mask = latticeMaskOf(scheme);
      if (mask) {
        if (crossScheme || !areHalves(cuts)) {
          const whole = 'A mask of several rows refines the whole grid';
          throw new InputError('bad-argument', `${whole}, so it goes without \`cross_scheme\` and \`split\`.`);
        }
        const judgement = judgeMask(mask, task);
        const diagonal = diagonalOfMask(mask);
        const assertSize = (quads: number): void => assertDraftSize(diagonal === 0 ? quads : 2 * quads);
        const fine = refineLattice(grid, mask, { levels, mirrored: scheme.options.ends !== 'free' }, assertSize, task);
        const remarks = [...smoothnessRemarks(judgement), ...dropped];
        return { shape: cageOfGrid(fine, diagonal), report: { summary: judgement.summary }, remarks };
      }
      const [rows, columns] = [scheme, crossScheme ?? scheme].map(choiceOf);
      const [worst] = (crossScheme ? [rows, columns] : [rows])
        .flatMap((choice) => judgeCurveScheme(choice, task) ?? [])
        .sort((a, b) => a.order - b.order);
      const fine = refineRowsAndColumns(grid, [rows, columns], { levels, cuts }, assertDraftSize, task);
      const summary = `Refined to ${counted(fine.sides[1].count, 'row')} of ${counted(fine.sides[0].count, 'point')}.`;
      return { shape: cageOfGrid(fine, 0), report: { summary }, remarks: [...smoothnessRemarks(worst), ...dropped] };
    },
  }),
  defineOperation({
    name: 'bezier_triangle',
    family: 'Primitives',
    summary: "Splits a Bézier triangle by de Casteljau's algorithm.",
    details:
      'The result is the control nets of the pieces, joined as a `bilinear` cage. It nears the patch with each level. ' +
      'See [Curve schemes](schemes/curves.md#bézier-triangles).',
    parameters: [
      {
        name: 'rows',
        type: 'rows',
        doc: 'The control points. The first row is one side, each next is shorter by one, and the last is a corner.',
      },
      { name: 'levels', type: 'integer', default: 4, min: 0, max: 9, doc: 'How often each piece is split in four.' },
      {
        name: 'at',
        type: 'point',
        optional: true,
        doc: 'Splits it in three first, at the place that has these weights on the corners, such as `(1, 1, 1)`.',
      },
    ],
    example: 'let sail = bezier_triangle([[(0, 0, 0), (1, -1, 0), (2, 0, 0)], [(0, -1, 1), (1, -1, 1)], [(0, 0, 3)]])',
    call({ rows, levels, at }, { task }): Outcome {
      const total = at ? at[0] + at[1] + at[2] : 1;
      if (at?.some((weight) => !(weight > 0 && weight / total > 1e-9))) {
        throw new InputError('bad-argument', 'The three weights of `at` must be above 0, to lie inside the triangle.');
      }
      return { shape: subdivideTriangle(rows, levels, at && scale(at, 1 / total), task) };
    },
  }),
];

function cutsOf(ratios: readonly number[] | undefined): Cuts {
  return ratios ? { ratios } : HALVES;
}

function choiceOf({ name, options }: Chosen): CurveSchemeChoice {
  return { scheme: name as CurveSchemeName, schemeOptions: options };
}

/** None for a scheme of curves. */
function latticeMaskOf(scheme: Chosen): MaskRows | undefined {
  if (scheme.name === 'box_spline') {
    const [rows, ...others] = BOX_SPLINE.options!.slice(0, 4).map(({ name, default: usual }) =>
      Number(scheme.options[name] ?? usual),
    );
    return boxSplineMask(rows, ...others);
  }
  const mask = scheme.name === 'mask' ? maskIn(curveOptionsOf(choiceOf(scheme))) : [];
  return mask.length > 1 ? mask : undefined;
}
