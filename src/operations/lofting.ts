import { counted } from '../formats/notice';
import { faceCountOf } from '../mesh/cage';
import { loft } from '../modeling/lofting/loft';
import { FEWEST_SPANS, MOST_SPANS } from '../modeling/lofting/spans';
import { InputError } from '../numerics/input-error';
import { createNetwork } from '../splines/networks/build';
import { numberText } from '../splines/networks/graph';
import { choicesOf, defineOperation, type Operation, type Outcome, type Remark } from './operation';

export const LOFTING_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'loft',
    family: 'Fitting',
    summary: 'Finds one smooth surface that holds a network of curves.',
    details:
      'Each loop is filled with quads, and the cage is faired. Under `lofted` the surface holds cubic splines that ' +
      'follow the curves to the tolerance (Schaefer, Warren and Zorin 2004). Under `combined` it holds the curves ' +
      'themselves (Levin 1999). The distance from the curves is measured and reported. See [Lofting](lofting.md).',
    parameters: [
      { name: 'network', type: 'network', doc: 'A network, or the curves to make one of.' },
      {
        name: 'method',
        type: 'option',
        default: 'lofted',
        choices: choicesOf({
          lofted: 'Any number of curves may meet at a junction. They are followed to the tolerance.',
          combined: 'The curves are held exactly. Two at most may meet at a junction.',
        }),
        doc: 'The scheme of the result.',
      },
      {
        name: 'cage',
        type: 'cage',
        optional: true,
        doc: 'For `combined`: a cage with a vertex near each junction and edges along the curves. Without it, one is made.',
      },
      {
        name: 'tolerance',
        type: 'number',
        optional: true,
        min: 0,
        doc: 'The largest distance from the curves. Without it, 1e-3 of the diagonal.',
      },
      {
        name: 'spans',
        type: 'integer',
        optional: true,
        min: FEWEST_SPANS,
        max: MOST_SPANS,
        doc: 'How many edges each curve gets from junction to junction. Without it, as many as it needs.',
      },
      {
        name: 'energy',
        type: 'option',
        default: 'geometric',
        choices: choicesOf({
          geometric: 'The curvature varies least. Circles give a sphere.',
          parametric: 'The cage bends least, as in the paper. It sags between the curves.',
        }),
        doc: 'What fairness means.',
      },
    ],
    example: 'let ball = loft([circle((0, 0, 0), 1, normal: n) for n in [(1, 0, 0), (0, 1, 0), (0, 0, 1)]])',
    action: { command: 'cage.fit.loft', title: 'Fit: Loft Curves', ask: ['method'], suffix: 'surface' },
    call({ network: given, ...options }, { task }): Outcome {
      if (options.tolerance === 0) throw new InputError('bad-argument', 'The tolerance must be above 0.');
      const { network, cautions } = Array.isArray(given)
        ? createNetwork(given, {}, task)
        : { network: given, cautions: [] };
      const { cage, fromCurves, shortfall, cautions: own } = loft(network, options, task);
      const done = options.cage
        ? `Attached ${counted(cage.curves!.length, 'curve')} to the cage`
        : `Filled ${counted(network.loops.length, 'loop')} with ${counted(faceCountOf(cage), 'face')}`;
      const summary = `${done}: largest error ${numberText(fromCurves.max)} from the curves (RMS ${numberText(fromCurves.rms)}).`;
      const remarks = [...cautions, ...own].map((caution): Remark => ({ severity: 'warning', ...caution }));
      if (shortfall) remarks.unshift({ severity: 'error', ...shortfall });
      return { shape: cage, report: { summary, maxError: fromCurves.max, deviation: fromCurves }, remarks };
    },
  }),
];
