import { counted } from '../formats/notice';
import { vertexCountOf } from '../mesh/cage';
import { formatCount } from '../mesh/limits';
import {
  compareWithTarget,
  type Comparison,
  fitToTarget,
  MOST_VERTICES,
  type TargetFit,
  USUAL_ANGLE,
  USUAL_MOST_VERTICES,
} from '../modeling/scans/fit-target';
import { choicesOf, defineOperation, type Operation, type Outcome, type Remark, type Report } from './operation';

const TARGET = { name: 'target', type: 'cage or points', doc: 'A mesh, a cloud of points, or another cage.' } as const;

const SURFACE = {
  name: 'surface',
  type: 'option',
  optional: true,
  choices: choicesOf({
    polygons: 'The faces of the target as they are.',
    limit: 'The limit surface of the target.',
  }),
  doc:
    'What a target with faces stands for. Without it, its polygons if it is `bilinear` or is a `catmull_clark` cage of ' +
    'triangles without creases, as scans are; otherwise its limit surface.',
} as const;

/** A smaller share of a surface or a target is left out without a word. */
const NOTABLE_SHARE = 0.01;

export const SCAN_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'fit',
    family: 'Fitting',
    summary: 'Moves a cage onto a mesh or a cloud of points, or makes a small cage for a mesh.',
    details:
      'With `cage:`, its vertices move and its faces and tags stay. Without, the mesh is cleaned and simplified, and ' +
      'its sharp edges become creases. The result reports its distance from the target, measured both ways. If it ' +
      'misses the tolerance, that is an error, and the nearest fit is still shown. See [Scans](scans.md).',
    parameters: [
      TARGET,
      { name: 'cage', type: 'cage', optional: true, doc: 'The cage to move. A cloud needs one.' },
      {
        name: 'vertices',
        type: 'integer',
        optional: true,
        min: 4,
        max: MOST_VERTICES,
        doc: `The most vertices that the result may have. Without it, ${formatCount(USUAL_MOST_VERTICES)}.`,
      },
      {
        name: 'tolerance',
        type: 'number',
        optional: true,
        min: 0,
        doc:
          'The largest distance allowed; vertices are added until it holds. If none of `cage`, `vertices` and ' +
          "`tolerance` is given, a thousandth of the target's diagonal.",
      },
      { name: 'pinned', type: 'vertices', of: 'cage', optional: true, doc: 'Vertices of `cage` that must not move.' },
      {
        name: 'scheme',
        type: 'option',
        optional: true,
        choices: choicesOf({
          loop: 'Triangles, which come closest for their number of vertices.',
          catmull_clark: 'Quads and a few triangles, for programs without the Loop scheme.',
        }),
        doc: 'The scheme of a new cage. Without it, `loop`.',
      },
      {
        name: 'angle',
        type: 'number',
        optional: true,
        min: 1,
        max: 180,
        doc: `A new cage gets creases where the faces of the mesh turn by so many degrees. Without it, ${USUAL_ANGLE}; 180 gives none.`,
      },
      {
        name: 'smoothing',
        type: 'number',
        default: 1,
        min: 0,
        max: 1000,
        doc: 'The weight of fairing. More gives a calmer cage and a larger distance.',
      },
      SURFACE,
    ],
    example: 'let wrapped = fit(tub, cage: box(2))',
    action: [
      {
        command: 'cage.fit.cage',
        title: 'Fit: Cage to a Scan or Points',
        on: 'cage',
        ask: ['target', 'tolerance'],
        suffix: 'fitted',
      },
      {
        command: 'cage.fit.newCage',
        title: 'Fit: New Cage for a Scan',
        ask: [['vertices', 'tolerance'], 'scheme'],
        suggest: { vertices: 500, tolerance: 0.005 },
        suffix: 'fitted',
      },
    ],
    call({ target, ...options }, { task }): Outcome {
      const fit = fitToTarget(target, options, task);
      const creases = options.cage ? 0 : fit.cage.creases.sharpness.length;
      const made =
        counted(vertexCountOf(fit.cage), 'vertex', 'vertices') +
        (creases > 0 ? ` and ${counted(creases, 'sharp edge')}` : '');
      const done = [
        fit.steps > 0 ? ` Subdivided ${fit.steps === 1 ? 'once' : `${fit.steps} times`}.` : '',
        fit.pinholes > 0 ? ` Closed ${counted(fit.pinholes, 'tiny hole')}.` : '',
      ];
      return {
        shape: fit.cage,
        report: reportOf(fit, `Fitted ${made} to`, done.join('')),
        remarks: [...missOf(fit), ...crumbsOf(fit), ...warningsOf(fit)],
      };
    },
  }),
  defineOperation({
    name: 'compare',
    family: 'Fitting',
    summary: 'Measures how far a cage is from a mesh or a cloud of points, and colours it by that.',
    details: 'The cage is returned as it is, so the colours follow as it is edited. It is measured as `fit` measures.',
    parameters: [{ name: 'cage', type: 'cage', doc: 'The cage to measure.' }, TARGET, SURFACE],
    example: 'let compared = compare(box(2), tub)',
    action: { command: 'cage.fit.compare', title: 'Fit: Compare with a Scan', ask: ['target'], suffix: 'compared' },
    call({ cage, target, surface }, { task }): Outcome {
      const comparison = compareWithTarget(cage, target, surface, task);
      return { shape: cage, report: reportOf(comparison, 'Compared with'), remarks: warningsOf(comparison) };
    },
  }),
];

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}

function reportOf({ deviation }: Comparison, start: string, end = ''): Report {
  const { from, max, rms } = deviation;
  return {
    summary: `${start} ${from}: largest distance ${rounded(max)}, RMS ${rounded(rms)}.${end}`,
    maxError: max,
    deviation,
  };
}

function missOf({ miss, deviation, cage }: TargetFit): Remark[] {
  if (!miss) return [];
  const advice = miss.isStalled
    ? 'More vertices no longer help: the target may be noisier than that, or the cage may be pinned away from it or unlike it in shape. Raise the tolerance.'
    : "Raise the tolerance, or allow more with 'vertices:'.";
  const distance = `the surface is up to ${rounded(deviation.max)} from the target`;
  const message = `With ${counted(vertexCountOf(cage), 'vertex', 'vertices')} ${distance}, more than the tolerance of ${rounded(miss.tolerance)}. ${advice}`;
  return [{ severity: 'error', code: 'missed-tolerance', message }];
}

function crumbsOf({ crumbs }: TargetFit): Remark[] {
  if (crumbs === 0) return [];
  const message = `Left out ${counted(crumbs, 'piece')} of the mesh smaller than a face of the cage. The distances still count all of the mesh.`;
  return [{ severity: 'warning', code: 'pieces-left-out', message }];
}

function warningsOf({ foldedFaces, uncovered, beyond, strays }: Comparison): Remark[] {
  const remarks: Remark[] = [];
  const warn = (code: string, message: string): number => remarks.push({ severity: 'warning', code, message });
  if (foldedFaces.length > 0) {
    const faces = foldedFaces.slice(0, 5).join(', ') + (foldedFaces.length > 5 ? ' and others' : '');
    warn(
      'folded-surface',
      `The surface folds over on ${counted(foldedFaces.length, 'face')} (${faces}). Move the vertices there apart, or fit with more 'smoothing:'.`,
    );
  }
  if (uncovered >= NOTABLE_SHARE)
    warn(
      'partial-target',
      `The target has nothing near ${percent(uncovered)} of the surface. The distances leave that part out.`,
    );
  if (beyond >= NOTABLE_SHARE)
    warn(
      'beyond-boundary',
      `${percent(beyond)} of the target lies beyond the pinned boundary. The distances leave that part out.`,
    );
  if (strays > 0)
    warn(
      'stray-points',
      `The distances leave out ${counted(strays, 'stray point')}, far from the surface and from the other points.`,
    );
  return remarks;
}
