import type { CharacteristicMap } from '../../analysis/smoothness/analyse';
import type { Planar } from '../../analysis/smoothness/ring';
import { type Figure, figureOf, pixels, shape } from './figure';

const SIZE = 300;
const MARGIN = 12;
const RINGS = 4;
/** Beyond this many pieces, lines are thinned so that they do not run together. */
const CROWD = 100;

/** The ring, and the next ones inwards in lighter shades. Pieces are marked where the map folds or goes round twice. */
export function mapPicture({ pieces, copies, turn, eigenvalues }: CharacteristicMap): Figure {
  const overlaps = copies * turn > 2 * Math.PI + 1e-6;
  const ring = Array.from({ length: copies }, (_, copy) => {
    const [cosine, sine] = [Math.cos(copy * turn), Math.sin(copy * turn)];
    return pieces.map(({ outline, regular }) => ({
      regular,
      outline: outline.map(([x, y]): Planar => [cosine * x - sine * y, sine * x + cosine * y]),
    }));
  }).flat();
  const points = ring.flatMap(({ outline }) => outline);
  const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => points.reduce((bound, point) => pick(bound, point[axis]), 0)),
  );
  const zoom = (SIZE - 2 * MARGIN) / (Math.max(right - left, top - bottom) || 1);
  const place = (x: number, y: number): number[] =>
    [x - (left + right) / 2, (bottom + top) / 2 - y].map((offset) => pixels(SIZE / 2 + zoom * offset));

  const rings = Array.from({ length: ring.length > 10 * CROWD ? 2 : RINGS }, (_, depth) => {
    const [scaleX, scaleY] = eigenvalues.map((eigenvalue) => eigenvalue ** depth);
    const look = {
      'fill-opacity': pixels(0.3 * 0.6 ** depth),
      'stroke-width': pixels(0.7 ** depth * Math.min(1, Math.max(0.1, CROWD / ring.length))),
    };
    const paths = ring.map(({ outline, regular }) => {
      const d = `M${outline.map(([x, y]) => place(scaleX * x, scaleY * y).join(' ')).join('L')}Z`;
      return shape('path', { class: regular && !overlaps ? 'piece' : 'piece faulty', d });
    });
    return shape('g', look, ...paths);
  });
  const [cx, cy] = place(0, 0);
  const description = `The characteristic map: rings of ${ring.length} pieces each, nested round the vertex.`;
  return figureOf(SIZE, SIZE, description, [...rings, shape('circle', { class: 'mode', cx, cy, r: 2 })]);
}
