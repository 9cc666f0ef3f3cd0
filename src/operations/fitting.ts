import { counted } from '../formats/notice';
import { vertexCountOf } from '../mesh/cage';
import { interpolate } from '../modeling/interpolation/interpolate';
import { type Operation, type Outcome, choicesOf, defineOperation } from './operation';

export const FITTING_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'interpolate',
    family: 'Fitting',
    summary: 'Finds a cage whose limit surface passes through the vertices of the given one.',
    details:
      'The methods are those of Halstead, Kass and DeRose (1993), for any scheme and for open and creased cages. ' +
      'The result reports its largest distance from the vertices. If it misses them, that is an error, and the ' +
      'nearest fit is still shown.',
    parameters: [
      { name: 'cage', type: 'cage', doc: 'The cage whose vertices are the targets.' },
      {
        name: 'method',
        type: 'option',
        default: 'fair',
        choices: choicesOf({
          fair: 'The smoothest surface through the vertices, as a twice-refined cage.',
          exact: 'Keeps the faces and only moves the vertices. May wiggle, or have no solution.',
        }),
        doc: 'How the cage is found.',
      },
      { name: 'vertices', type: 'vertices', optional: true, doc: 'The vertices to pass through. Without it, all.' },
      { name: 'normals', type: 'normals', optional: true, doc: 'Normals that the surface must have at vertices.' },
      { name: 'membrane', type: 'number', default: 0, min: 0, doc: 'The weight of stretching in the `fair` energy.' },
      { name: 'bending', type: 'number', default: 1, min: 0, doc: 'The weight of bending in the `fair` energy.' },
    ],
    example: 'let fitted = interpolate(tub, method: fair)',
    action: { command: 'cage.fit.interpolate', title: 'Fit: Interpolate Vertices', ask: ['method'], suffix: 'fitted' },
    call({ cage, ...options }, { task }): Outcome {
      const { cage: shape, maxError, energy, shortfall } = interpolate(cage, options, task);
      const targets = counted(options.vertices?.length ?? vertexCountOf(cage), 'vertex', 'vertices');
      const measured = `largest error ${Number(maxError.toPrecision(2))}`;
      const fairness = energy === undefined ? '' : `, energy ${Number(energy.toPrecision(6))}`;
      return {
        shape,
        report: { summary: `Fitted to ${targets}: ${measured}${fairness}.`, maxError },
        remarks: shortfall === undefined ? [] : [{ severity: 'error', code: 'missed-tolerance', message: shortfall }],
      };
    },
  }),
];
