/** In pixels, from the top left of the view. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface LabelWish {
  /** The point that is labelled. */
  readonly x: number;
  readonly y: number;
  readonly text: string;
  /** How far the label keeps from the point. At 0 it sits on it. */
  readonly clearance: number;
  /** How near another label with the same text may be. */
  readonly repeatDistance: number;
}

const HEIGHT = 16;
const CHARACTER_WIDTH = 6.2;
const PADDING = 9;
const MARGIN = 4;
/** The view holds one label for this many square pixels, so that labels never bury the model. */
const AREA_PER_LABEL = 7000;

const SIDES = [
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

/** Places labels greedily, in the order given, inside `view` and clear of each other and of `obstacles`. */
export function declutter<Wish extends LabelWish>(
  wishes: readonly Wish[],
  view: { readonly width: number; readonly height: number },
  obstacles: readonly Box[] = [],
): { wish: Wish; box: Box }[] {
  const placed: { wish: Wish; box: Box }[] = [];
  const limit = Math.max(12, (view.width * view.height) / AREA_PER_LABEL);
  const isFree = (box: Box): boolean =>
    box.left >= 0 &&
    box.top >= 0 &&
    box.left + box.width <= view.width &&
    box.top + box.height <= view.height &&
    !obstacles.some((obstacle) => touch(box, obstacle)) &&
    !placed.some((other) => touch(box, other.box));
  for (const wish of wishes) {
    if (placed.length >= limit) break;
    const repeats = ({ wish: other }: { wish: Wish }): boolean =>
      other.text === wish.text && Math.hypot(other.x - wish.x, other.y - wish.y) < wish.repeatDistance;
    if (placed.some(repeats)) continue;
    const box = placesFor(wish).find(isFree);
    if (box) placed.push({ wish, box });
  }
  return placed;
}

function placesFor({ x, y, text, clearance }: LabelWish): Box[] {
  const width = Math.max(HEIGHT, Math.round(PADDING + CHARACTER_WIDTH * text.length));
  return (clearance === 0 ? [[0, 0]] : SIDES).map(([across, down]) => ({
    left: x - width / 2 + across * (clearance + width / 2),
    top: y - HEIGHT / 2 + down * (clearance / 2 + HEIGHT / 2),
    width,
    height: HEIGHT,
  }));
}

function touch(a: Box, b: Box): boolean {
  const overlapsAcross = a.left < b.left + b.width + MARGIN && b.left < a.left + a.width + MARGIN;
  return overlapsAcross && a.top < b.top + b.height + MARGIN && b.top < a.top + a.height + MARGIN;
}
