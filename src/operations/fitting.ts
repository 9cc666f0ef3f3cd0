import { deviationFromCage } from '../analysis/deviation';
import { counted } from '../formats/notice';
import { fair } from '../modeling/fairing';
import type { Fit } from '../modeling/fit';
import { interpolate } from '../modeling/interpolation/interpolate';
import { stretch } from '../modeling/stretch';
import { scaleCage } from '../modeling/transform';
import {
  type Operation,
  type Outcome,
  type Remark,
  type Report,
  choicesOf,
  defineOperation,
  perAxis,
} from './operation';

const NORMALS = {
  name: 'normals',
  type: 'normals',
  optional: true,
  doc: 'Outward normals, each as `[vertex, normal]` or `[face, u, v, normal]`.',
} as const;

const WEIGHTS = [
  { name: 'membrane', type: 'number', default: 0, min: 0, doc: 'The weight of stretching in the fairness energy.' },
  { name: 'bending', type: 'number', default: 1, min: 0, doc: 'The weight of bending in the fairness energy.' },
] as const;

export const FITTING_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'interpolate',
    family: 'Fitting',
    summary: 'Finds a cage whose limit surface passes through the vertices of the given one.',
    details:
      'The cage may be open and creased. The result reports its largest distance from the vertices. If it misses ' +
      'them, that is an error, and the nearest fit is still shown. [Fitting](fitting.md) compares the methods.',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'The cage whose vertices are the targets.' },
      {
        name: 'method',
        type: 'option',
        optional: true,
        choices: choicesOf({
          fair: 'The smoothest surface through the vertices, as a twice-refined cage.',
          exact: 'Keeps the faces and only moves the vertices. May wiggle, or have no solution.',
          similar: "Follows the shape of the cage's own surface, as a cage refined once or twice.",
          doo_sabin: 'A Doo-Sabin cage, refined once. The quickest, with a fullness at each vertex.',
        }),
        doc: 'How the cage is found. Without it `fair`, or `doo_sabin` for a cage of that scheme.',
      },
      { name: 'vertices', type: 'vertices', optional: true, doc: 'The vertices to pass through. Without it, all.' },
      NORMALS,
      {
        name: 'points',
        type: 'vectors at places',
        optional: true,
        doc: 'Points to pass through, each as `[face, u, v, point]`, or as `[vertex, point]` in place of the vertex.',
      },
      {
        name: 'u_tangents',
        type: 'vectors at places',
        optional: true,
        doc: 'Directions in which u runs, each as `[face, u, v, direction]`.',
      },
      { name: 'v_tangents', type: 'vectors at places', optional: true, doc: 'The same for v.' },
      {
        name: 'fullness',
        type: 'numbers at vertices',
        optional: true,
        min: 0,
        max: 100,
        doc: 'For `doo_sabin`: below 1 the surface is slimmer at a vertex, above 1 flatter. Without it, 1.',
      },
      {
        name: 'iterations',
        type: 'integer',
        optional: true,
        min: 0,
        max: 10_000,
        doc: 'Stops `similar` or `doo_sabin` early. The surface passes through its targets all the same.',
      },
      ...WEIGHTS,
    ],
    example: 'let fitted = interpolate(tub, method: fair)',
    action: {
      command: 'cage.fit.interpolate',
      title: 'Fit: Interpolate Vertices',
      ask: ['method'],
      optionsFor: { doo_sabin: ['doo_sabin', 'exact'] },
      suffix: 'fitted',
    },
    call({ cage, u_tangents: uTangents, v_tangents: vTangents, ...options }, { task }): Outcome {
      const fit = interpolate(cage, { ...options, uTangents, vTangents }, task);
      const fairness = fit.energy === undefined ? '' : `, energy ${digits(fit.energy, 6)}`;
      const targets = fit.deviation.from.replace(/^the /, '');
      const summary = `Fitted to ${targets}: largest error ${digits(fit.maxError, 2)}${fairness}.`;
      return outcomeOf(fit, { summary, maxError: fit.maxError, deviation: fit.deviation });
    },
  }),
  defineOperation({
    name: 'fair',
    family: 'Fitting',
    summary: 'Smooths a cage, or a part of it, by moving vertices to where the surface bends least.',
    details:
      'The faces stay as they are, and so do the vertices that are not chosen. Sharp edges stay sharp. The result ' +
      'reports how far the surface has moved. See [Fitting](fitting.md#fairing).',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'The cage to smooth.' },
      { name: 'vertices', type: 'vertices', optional: true, doc: 'The vertices that may move. Without it, all.' },
      { name: 'through', type: 'vertices', optional: true, doc: 'Vertices whose limit points stay where they are.' },
      NORMALS,
      {
        name: 'tolerance',
        type: 'number',
        optional: true,
        min: 0,
        doc:
          'How far the surface may move. Without it there is no limit if `vertices` or `through` is given, and ' +
          'otherwise a thousandth of the diagonal.',
      },
      ...WEIGHTS,
    ],
    example: 'let faired = fair(tub, vertices: [t, w])',
    action: { command: 'cage.fit.fair', title: 'Fit: Fair', ask: ['vertices', 'tolerance'], suffix: 'faired' },
    call({ cage, ...options }, { task }): Outcome {
      const fit = fair(cage, options, task);
      const energies = `from ${digits(fit.energyBefore, 4)} to ${digits(fit.energy, 4)}`;
      const deviation = deviationFromCage('the surface before fairing', fit.cage, cage, task);
      const summary = `Took the energy ${energies}; the surface moved by up to ${digits(deviation.max, 2)}.`;
      return outcomeOf(fit, { summary, deviation });
    },
  }),
  defineOperation({
    name: 'stretch',
    family: 'Fitting',
    summary: 'Scales a cage while features, such as holes, keep their size and shape.',
    details:
      'Each connected set of kept faces moves rigidly, and a band round it takes up the difference. The result is a ' +
      'refined cage, and reports how far it is from plain scaling. See [Fitting](fitting.md#stretching).',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'The cage to scale, about the origin.' },
      { name: 'by', type: 'number or point', min: 0, doc: 'The factor, or one for each axis.' },
      { name: 'keep', type: 'faces', doc: 'The faces that keep their size and shape.' },
      { name: 'band', type: 'integer', default: 3, min: 1, max: 100, doc: 'The rings of refined faces in each band.' },
      { name: 'levels', type: 'integer', default: 3, min: 0, doc: 'The steps of subdivision that come first.' },
    ],
    example: 'let longer = stretch(tub, (1.25, 1, 1), keep: foot, levels: 2)',
    action: {
      command: 'cage.fit.stretch',
      title: 'Fit: Stretch, Keeping Features',
      ask: ['by', 'keep'],
      suggest: { by: '(1.25, 1, 1)' },
      suffix: 'stretched',
    },
    call({ cage, by, ...options }, { task }): Outcome {
      const fit = stretch(cage, perAxis(by), options, task);
      const features = counted(fit.featureCount, 'feature');
      const deviation = deviationFromCage('plain scaling', fit.cage, scaleCage(cage, perAxis(by), {}, task), task);
      const summary = `Kept ${features}; the surface is up to ${digits(deviation.max, 2)} from plain scaling.`;
      return outcomeOf(fit, { summary, deviation });
    },
  }),
];

function outcomeOf(fit: Pick<Fit, 'cage' | 'shortfall' | 'warnings'>, report: Report): Outcome {
  const { cage: shape, shortfall, warnings = [] } = fit;
  const remarks: Remark[] = warnings.map((warning) => ({ severity: 'warning', ...warning }));
  if (shortfall !== undefined) remarks.unshift({ severity: 'error', code: 'missed-tolerance', message: shortfall });
  return { shape, report, remarks };
}

function digits(value: number, count: number): number {
  return Number(value.toPrecision(count));
}
