/** Differs from run to run, so that no file can be made to collide. Nothing that the table gives depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

/**
 * Numbers names in the order in which they are added. Unlike a `Map`, it looks up a stretch of the source without
 * making a string of it, which is most of the work of reading a large cage.
 */
export class NameTable {
  readonly names: string[] = [];
  /** Open addressing. Each slot is a hash and then a number plus 1, or two zeros when free. */
  private readonly slots: Int32Array;

  constructor(capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(4 * capacity + 4)));
  }

  /** The number of the name, or -1. */
  find(text: string, start = 0, end = text.length): number {
    return this.slots[this.slotOf(hashOf(text, start, end), text, start, end) + 1] - 1;
  }

  /** The name must be new, and within the capacity. */
  add(name: string): void {
    const hash = hashOf(name, 0, name.length);
    const slot = this.slotOf(hash, name, 0, name.length);
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.names.push(name);
  }

  private slotOf(hash: number, text: string, start: number, end: number): number {
    const { slots, names } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === 0) return slot;
      if (slots[slot] !== hash) continue;
      const name = names[slots[slot + 1] - 1];
      if (name.length === end - start && text.startsWith(name, start)) return slot;
    }
  }
}

function hashOf(text: string, start: number, end: number): number {
  let hash = SEED;
  for (let i = start; i < end; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}
