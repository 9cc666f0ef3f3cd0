import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import * as library from '../src/index';
import { BOX, evaluate, shown } from './language/support';

const blocksOf = (page, language) =>
  Array.from(readFileSync(page, 'utf8').matchAll(new RegExp(`\`\`\`${language}\\n([^\`]*)`, 'g')), (match) => match[1]);

it('exports only what its page describes', () => {
  const page = readFileSync('docs/library.md', 'utf8');
  expect(Object.keys(library).filter((name) => !new RegExp(`\`(new )?${name}\\b`).test(page))).toEqual([]);
});

it("runs its page's examples", () => {
  const code = blocksOf('docs/library.md', 'js')
    .join('')
    .replace(/^import .*/gm, '');
  const given = { ...library, readFileSync, resolve, text: library.cageToObj(shown(BOX)) };
  const run = new Function(...Object.keys(given), `${code}; return { positions, point, curvature, model };`);
  const { positions, point, curvature, model } = run(...Object.values(given));
  // The middle of a side of the subdivided cube is at 68/81.
  expect(Math.max(...positions)).toBeCloseTo(68 / 81, 6);
  expect(point.normal[2]).toBeLessThan(0);
  expect(curvature.gaussian).toBeGreaterThan(0);
  expect(model.parameters[0]).toMatchObject({ name: 'height', value: 2 });
});

it('evaluates the examples of docs/language.md', () => {
  expect(evaluate(blocksOf('docs/language.md', 'cage').join('')).diagnostics).toEqual([]);
});
