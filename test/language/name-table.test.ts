import fc from 'fast-check';
import { expect, it } from 'vitest';
import { NameTable } from '../../src/language/name-table';

it('finds what a list would, also in the middle of a text', () => {
  const name = fc.stringMatching(/^[abé]{1,5}$/);
  fc.assert(
    fc.property(fc.uniqueArray(name, { maxLength: 100, size: 'max' }), fc.array(name), (names, others) => {
      const table = new NameTable(names.length);
      for (const each of names) table.add(each);
      for (const each of [...names, ...others]) {
        expect(table.find(`a${each}b`, 1, 1 + each.length)).toBe(names.indexOf(each));
      }
    }),
  );
});
