/** A disc of faces. Its first vertices are those of its rim, counter-clockwise from the start of the first side. */
export interface Skin {
  readonly faces: readonly (readonly number[])[];
  readonly vertexCount: number;
}

/** The rim of what is still to fill, as chains from corner to corner. Each leaves its last vertex to the next. */
type Front = number[][];

/**
 * Fills a loop with quads, adding only valences 3 and 5 (Schaefer, Warren and Zorin 2004, section 6.1). A loop of odd
 * length gets one triangle or pentagon.
 *
 * @param sides the number of edges of each of three or more sides
 * @param withRing whether to start with a ring of quads, which keeps irregular vertices off the rim. It needs three
 * edges on every side.
 */
export function skinSides(sides: readonly number[], withRing = sides.every((edges) => edges >= 3)): Skin {
  if (withRing) return skinLoop(sides.flatMap((edges) => [1, ...Array<number>(edges - 1).fill(2)]));
  const skin = new Skinner();
  skin.fill(sides.map((edges) => Array.from({ length: edges }, () => skin.vertexCount++)));
  return skin;
}

/**
 * The same for a loop with any number of corners, none included, and with corners that point inwards.
 * @param fans how many faces each vertex of the rim gets: 1 at a corner, 2 on a side, 3 at a corner that points
 * inwards. Corners lie at least three edges apart.
 */
export function skinLoop(fans: readonly number[]): Skin {
  const skin = new Skinner();
  skin.vertexCount = fans.length;
  skin.fill(withThreeChains(skin.addRing(fans)));
  return skin;
}

class Skinner implements Skin {
  readonly faces: number[][] = [];
  vertexCount = 0;

  /** Phase zero. Returns the ring's inner side. */
  addRing(fans: readonly number[]): Front {
    const size = fans.length;
    const first = Math.max(fans.indexOf(1), 0);
    const front: Front = [[this.vertexCount++]];
    const [[start]] = front;
    // The inner vertex across from the rim vertex before the present one.
    let inner = start;
    const next = (): number => {
      front[front.length - 1].push(this.vertexCount);
      return this.vertexCount++;
    };
    for (let step = 1; step <= size; step++) {
      const [before, vertex, after] = [-1, 0, 1].map((offset) => (first + step + offset) % size);
      if (fans[vertex] === 1) {
        this.faces.push([before, vertex, after, inner]);
        if (step < size) front.push([front[front.length - 1].pop()!]);
        continue;
      }
      if (fans[before] === 1) continue;
      const closes = step === size - Number(fans[first] === 1);
      const isWide = fans[vertex] === 3;
      const across = closes && !isWide ? start : next();
      this.faces.push([before, vertex, across, inner]);
      inner = across;
      if (!isWide) continue;
      const diagonal = next();
      inner = closes ? start : next();
      this.faces.push([vertex, inner, diagonal, across]);
    }
    return front;
  }

  fill(given: Front): void {
    let front = given;
    while (front.filter((chain) => chain.length > 1).length > 1) {
      const best = bestChain(front.map((chain) => chain.length));
      const [first, count] = best >= 0 ? [best, 1] : shortestRun(front);
      front = this.advance(front, first, count);
    }
    for (let size = front.flat().length; size > 5; size -= 2) {
      const longest = Math.max(...front.map((chain) => chain.length));
      const chain = front.findIndex(({ length }) => length === longest);
      front = this.advance(front, size > 2 * longest + 3 ? chain : (chain + front.length - 1) % front.length, 1);
    }
    this.faces.push(front.flat());
  }

  /** Lays one row of quads along `count` chains. The vertices before and after them become corners. */
  private advance(front: Front, first: number, count: number): Front {
    const turned = [...front.slice(first), ...front.slice(0, first)];
    const rest = turned.slice(count).map((chain) => chain.slice());
    const near = [...turned.slice(0, count).flat(), rest[0].shift()!];
    const before = rest[rest.length - 1].pop()!;
    const kept = rest.filter((chain) => chain.length > 0);
    const far = [before, ...near.slice(2).map(() => this.vertexCount++), kept[0][0]];
    near.slice(1).forEach((vertex, k) => this.faces.push([near[k], vertex, far[k + 1], far[k]]));
    const chains = [far.slice(0, -1), ...kept];
    // Ties go to the first chain, so the chains keep their places.
    const back = chains.length === front.length ? (chains.length - first) % chains.length : 0;
    return [...chains.slice(back), ...chains.slice(0, back)];
  }
}

/** A front with fewer than three corners gets four, as evenly as those that it has allow. */
function withThreeChains(front: Front): Front {
  if (front.length >= 3) return front;
  const parts = 4 / front.length;
  return front
    .flatMap((chain) => {
      const cut = (part: number): number => Math.round((part * chain.length) / parts);
      return Array.from({ length: parts }, (_, part) => chain.slice(cut(part), cut(part + 1)));
    })
    .filter((chain) => chain.length > 0);
}

const inverses = new Map<number, number[]>();

/**
 * The first row of the pseudoinverse of H, which says how advancing each chain shortens its two neighbours. H is
 * circulant, with the eigenvalues 2 cos(2 pi m / size).
 */
function advanceInverse(size: number): number[] {
  let row = inverses.get(size);
  if (!row) {
    const angles = Array.from({ length: size }, (_, m) => (2 * Math.PI * m) / size);
    const kept = angles.filter((angle) => Math.abs(Math.cos(angle)) > 1e-9);
    row = angles.map(
      (_, k) => kept.reduce((sum, angle) => sum + Math.cos(k * angle) / (2 * Math.cos(angle)), 0) / size,
    );
    inverses.set(size, row);
  }
  return row;
}

/** Of the chains that can advance without an irregular vertex, the one that has furthest to go; or -1. */
function bestChain(lengths: readonly number[]): number {
  const size = lengths.length;
  const row = advanceInverse(size);
  let [best, highest] = [-1, -Infinity];
  for (let chain = 0; chain < size; chain++) {
    if (lengths.at(chain - 1)! === 1 || lengths[(chain + 1) % size] === 1) continue;
    const score = row.reduce((sum, weight, k) => sum + weight * lengths[(chain + k) % size], 0);
    if (score > highest + 1e-9) [best, highest] = [chain, score];
  }
  return best;
}

/** The shortest whole run of chains of one edge. */
function shortestRun(front: Front): [first: number, count: number] {
  let best: [number, number] = [0, Infinity];
  front.forEach((chain, first) => {
    if (chain.length > 1 || front.at(first - 1)!.length === 1) return;
    let count = 1;
    while (front[(first + count) % front.length].length === 1) count++;
    if (count < best[1]) best = [first, count];
  });
  return best;
}
