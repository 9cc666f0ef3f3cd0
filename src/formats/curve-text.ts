import { pointAt } from '../numerics/vector';
import { type Curve, curveSchemeText } from '../splines/curve';
import type { Network } from '../splines/network';
import { curvesOf } from './shape';
import { numberText } from './text';

/** The lines of a `let` that rebuilds a curve or a network exactly. */
export function* wireLines(shape: Curve | Network, name: string): Iterable<string> {
  if (shape.kind === 'curve') return yield* curveLines(shape, `let ${name} = `, '', '');
  yield `let ${name} = network([`;
  for (const curve of curvesOf(shape)) yield* curveLines(curve, '', ',', '  ');
  const { tolerance, loops, holes } = shape.options;
  const listOf = (lists: readonly (readonly number[])[]): string =>
    `[${lists.map((curves) => `[${curves.join(', ')}]`).join(', ')}]`;
  const options = [
    tolerance !== undefined && `tolerance: ${numberText(tolerance)}`,
    loops && `loops: ${listOf(loops)}`,
    holes && `holes: ${listOf(holes)}`,
  ];
  yield `${[']', ...options].filter(Boolean).join(', ')})`;
}

function* curveLines(curve: Curve, before: string, after: string, indent: string): Iterable<string> {
  const { positions, closed, sharp } = curve;
  yield `${indent}${before}curve([`;
  for (let point = 0; 3 * point < positions.length; point++) {
    yield `${indent}  (${pointAt(positions, point).map(numberText).join(', ')}),`;
  }
  yield `${indent}], scheme: ${curveSchemeText(curve)}, closed: ${closed}${sharp ? ', sharp: true' : ''})${after}`;
}
