import { quote } from '../formats/notice';
import { ALREADY_REPORTED, SourceError } from './diagnostics';
import { NameTable } from './name-table';
import type { Declaration, Word } from './syntax';

/** The vertices or the UVs of a block. */
export class Declared {
  readonly table: NameTable;
  readonly statements: Declaration[];
  /** Set when a line failed before its name was known, so that any unknown name may be that one. */
  unsure = false;
  /** Names that have their diagnostic: their line failed, or they are used and have no line. */
  private readonly lost = new Set<string>();
  private readonly values: Float64Array;
  /** Room for the coordinates of one, on their way in. */
  readonly draft: Float64Array;

  /** @param size the number of coordinates of each */
  constructor(
    private readonly noun: string,
    readonly size: number,
    capacity: number,
  ) {
    this.table = new NameTable(capacity);
    this.values = new Float64Array(size * capacity);
    this.draft = new Float64Array(size);
    this.statements = new Array(capacity);
  }

  get coordinates(): Float64Array {
    return this.values.subarray(0, this.size * this.table.names.length);
  }

  add(statement: Declaration, coordinates: ArrayLike<number>): void {
    const { name } = statement;
    if (this.table.find(name.text) >= 0) {
      throw new SourceError('duplicate-name', `There is already a ${this.noun} named ${quote(name.text)}.`, name);
    }
    const index = this.table.names.length;
    for (let axis = 0; axis < this.size; axis++) this.values[this.size * index + axis] = coordinates[axis];
    this.table.add(name.text);
    this.statements[index] = statement;
  }

  /** Takes note of a line that failed. */
  lose(name: Word | undefined): void {
    if (!name || this.table.find(name.text) >= 0) this.unsure = true;
    else this.lost.add(name.text);
  }

  readonly resolve = (word: Word): number => {
    const index = this.table.find(word.text);
    if (index >= 0) return index;
    if (this.unsure || this.lost.has(word.text)) throw ALREADY_REPORTED;
    this.lost.add(word.text);
    const misspelt = { word: word.text, candidates: () => this.table.names };
    throw new SourceError('unknown-name', `The cage has no ${this.noun} ${quote(word.text)}.`, word, misspelt);
  };
}
