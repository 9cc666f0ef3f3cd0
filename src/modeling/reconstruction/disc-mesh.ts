import type { Triangle } from './flatten';

/** Triangles that fill an outline. Its vertices come first, counter-clockwise, and the inner ones after them. */
export interface DiscMesh {
  readonly vertexCount: number;
  readonly triangles: readonly Triangle[];
  /** For each wide corner, the edge that halves it. */
  readonly halvings: readonly (readonly [corner: number, inner: number])[];
}

/** The row of triangles along an outline. */
export interface Strip extends DiscMesh {
  /** For each vertex of its inner side, in turn, the vertices of the outline that it is joined to. */
  readonly anchors: readonly (readonly number[])[];
}

/**
 * One inner vertex for each edge of an outline, so that the outline is regular (Schweitzer 1996, section 4.4). The two
 * edges at a corner share theirs. Those at a wide corner do not, and there is one more between them.
 */
export function stripAlong(size: number, corners: readonly number[], wide: readonly number[] = []): Strip {
  const shared = new Set(corners.filter((corner) => !wide.includes(corner)));
  const anchors: number[][] = [];
  const apexes: number[] = [];
  const halvings = new Map<number, number>();
  for (let vertex = 0; vertex < size; vertex++) {
    const next = (vertex + 1) % size;
    if (wide.includes(vertex)) halvings.set(vertex, size + anchors.push([vertex]) - 1);
    if (shared.has(vertex)) anchors.push([(vertex + size - 1) % size, vertex, next]);
    else if (!shared.has(next)) anchors.push([vertex, next]);
    apexes.push(shared.has(next) ? anchors.length : anchors.length - 1);
  }
  const apexOf = (edge: number): number => size + (apexes.at(edge)! % anchors.length);
  const triangles = apexes.flatMap((_, vertex): Triangle[] => {
    const fan = [(vertex + 1) % size, apexOf(vertex)];
    if (halvings.has(vertex)) fan.push(halvings.get(vertex)!);
    if (!shared.has(vertex)) fan.push(apexOf(vertex - 1));
    return fan.slice(1).map((last, k) => [vertex, fan[k], last]);
  });
  return { vertexCount: size + anchors.length, triangles, halvings: [...halvings], anchors };
}

/** Fills a strip with rings of a hexagonal grid, whatever the shape of its outline (Schweitzer 1996, section 4.4). */
export function fillAsHexagon(strip: Strip): DiscMesh {
  const count = strip.anchors.length;
  const radius = Math.round(count / 6);
  const extra = count - 6 * radius;
  // The sides that take up what is over or short are spread round the hexagon.
  const uneven = (extra > 0 ? [0, 3] : [0, 2, 4]).slice(0, Math.abs(extra));
  let sides = [0, 1, 2, 3, 4, 5].map((side) => radius + (uneven.includes(side) ? Math.sign(extra) : 0));
  let [first, size] = [strip.vertexCount - count, count];
  const triangles = strip.triangles.slice();
  for (let inner = radius - 1; inner > 0; inner--) {
    const onOuter = (k: number): number => first + (k % size);
    const onInner = (k: number): number => first + size + (k % (6 * inner));
    let passed = 0;
    sides.forEach((edges, side) => {
      for (let i = 0, j = 0; i < edges || j < inner;) {
        const [outer, within] = [onOuter(passed + i), onInner(side * inner + j)];
        const isOuterNext = j === inner || (i < edges && (i + 0.5) * inner <= (j + 0.5) * edges);
        triangles.push([outer, isOuterNext ? onOuter(passed + ++i) : onInner(side * inner + ++j), within]);
      }
      passed += edges;
    });
    [first, size, sides] = [first + size, 6 * inner, sides.map(() => inner)];
  }
  for (let k = 0; k < size; k++) triangles.push([first + k, first + ((k + 1) % size), first + size]);
  return { vertexCount: first + size + 1, triangles, halvings: strip.halvings };
}
