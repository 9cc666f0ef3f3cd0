import { IntList } from '../numerics/grow';
import { HEAP, type Memory } from '../numerics/memory';

/** Gives a welded vertex to the first side of a sharp edge that asks for it, and a copy to each of the others. */
export class Splitter {
  private readonly isTaken: Uint8Array;
  private readonly bySector: Int32Array;
  private readonly copies = new IntList();

  constructor(
    private readonly weldedCount: number,
    sectorCount: number,
    memory: Memory = HEAP,
  ) {
    this.isTaken = memory.bytes(weldedCount);
    this.bySector = memory.ints(sectorCount).fill(-1);
  }

  take(welded: number): number {
    if (this.isTaken[welded]) {
      this.copies.push(welded);
      return this.weldedCount + this.copies.length - 1;
    }
    this.isTaken[welded] = 1;
    return welded;
  }

  /** The same vertex for all who name the same sector. */
  takeForSector(welded: number, sector: number): number {
    if (this.bySector[sector] < 0) this.bySector[sector] = this.take(welded);
    return this.bySector[sector];
  }

  sources(): Int32Array {
    return this.copies.view();
  }
}
