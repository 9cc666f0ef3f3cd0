import { pointAt, type Points } from '../../numerics/vector';
import { numberText } from '../text';
import { objectLine } from './groups';

/** The curves of one shape. A closed one repeats its first point. */
export interface Polylines {
  readonly name: string;
  readonly lines: readonly { readonly points: Points; readonly closed: boolean }[];
}

/** @param written how many vertices the file has already */
export function* polylineLines(shapes: readonly Polylines[], written: number): Iterable<string> {
  for (const { name, lines } of shapes) {
    yield objectLine(name);
    for (const { points, closed } of lines) {
      const indices = Array.from({ length: points.length / 3 - Number(closed) }, (_, point) => written + point + 1);
      for (const point of indices.keys()) yield `v ${pointAt(points, point).map(numberText).join(' ')}`;
      yield `l ${indices.join(' ')}${closed ? ` ${indices[0]}` : ''}`;
      written += indices.length;
    }
  }
}
