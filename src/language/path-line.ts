import { counted } from '../formats/notice';
import { evenIntervals } from '../formats/path-text';
import type { CageCurve, CurveSource } from '../mesh/cage-curves';
import { SourceError } from './diagnostics';
import type { Expression, PathLine } from './syntax';
import { type Operand, type Value, asList, asNumber, asVector, is, mismatch } from './values';

/**
 * The curve of a cage that a `path` line describes. Throws `SourceError`.
 * @param chain the numbers of its vertices, as they are written
 */
export function readPath(
  line: PathLine,
  chain: readonly number[],
  operandOf: (expression: Expression) => Operand,
): CageCurve {
  const closed = !line.open && chain[0] === chain.at(-1);
  const vertices = closed ? chain.slice(0, -1) : chain;
  if (!line.along) return { vertices, closed, sharp: line.sharp };
  const along = operandOf(line.along);
  const curve = along.value;
  if (!is(curve, 'curve')) throw mismatch(along, 'a curve');
  const edgeCount = chain.length - 1;
  const intervals = line.at ? intervalsOf(operandOf(line.at), edgeCount) : evenIntervals(0, 1, edgeCount);
  const across = line.across && acrossOf(operandOf(line.across), vertices.length);
  return {
    vertices,
    closed,
    sharp: line.sharp || curve.sharp,
    source: { curve, intervals, ...(across && { across }) },
  };
}

function intervalsOf(operand: Operand, edgeCount: number): Float64Array {
  const { span } = operand;
  const items = asList(operand);
  const numberOf = (value: Value): number => asNumber({ value, span });
  if (items.some((item) => is(item, 'list'))) {
    const pairs = items.map((value) => asList({ value, span }).map(numberOf));
    if (pairs.length === edgeCount && pairs.every(({ length }) => length === 2)) return Float64Array.from(pairs.flat());
  } else if (items.length === edgeCount + 1) {
    return new Float64Array(2 * edgeCount).map((_, end) => numberOf(items[(end + 1) >> 1]));
  } else if (items.length === 2) return evenIntervals(numberOf(items[0]), numberOf(items[1]), edgeCount);
  const message =
    `'at' takes the parameters of the path's two ends, those of its ${edgeCount + 1} vertices, ` +
    `or a list [start, end] for each of its ${counted(edgeCount, 'edge')}.`;
  throw new SourceError('wrong-length', message, span);
}

function acrossOf(operand: Operand, vertexCount: number): CurveSource['across'] {
  const { span } = operand;
  const items = asList(operand);
  if (items.length === vertexCount)
    return items.map((value) => (value === false ? undefined : asVector({ value, span })));
  const message = `'across' takes a vector or 'false' for each of the path's ${vertexCount} vertices, but has ${counted(items.length, 'item')}.`;
  throw new SourceError('wrong-length', message, span);
}
