import { expect, test } from 'vitest';
import { faceCountOf } from '../../src/mesh/cage';
import { LastGood } from '../../src/scene/last-good';
import { BOX } from '../e2e/support/models';
import { modelOf } from './support';

function after(...texts: string[]) {
  const lastGood = new LastGood();
  const { shown, problem } = texts.map((text) => lastGood.choose(modelOf(text), text)).at(-1)!;
  return { shown: shown.map(({ name, shape }) => `${name} ${faceCountOf(shape)}`), problem };
}

const BAD_FACE = BOX.replace('face a b f e', 'face a b f nowhere');

test('a bad line keeps the last whole shape, and is named', () => {
  expect(after(BOX, BAD_FACE, `\n${BAD_FACE}`)).toMatchObject({ shown: ['box 6'], problem: { line: 13, stale: true } });
  expect(after(BOX, BAD_FACE, BOX)).toEqual({ shown: ['box 6'], problem: undefined });
});

test('a half-typed operation does not bring back the shape before it', () => {
  const dense = `${BOX}let dense = subdivide(box, 1)\n`;
  expect(after(dense, `${BOX}let dense = subdivide(box, \n`).shown).toEqual(['dense 24']);
});

test('an error elsewhere does not freeze the preview', () => {
  const text = (levels) => `let bad = 1 +* 2\n${BOX}let dense = subdivide(box, ${levels})\n`;
  expect(after(text(1), text(2))).toMatchObject({ shown: ['dense 96'], problem: { line: 1, stale: false } });
});

test('a file that opens with an error shows what is sound', () => {
  expect(after(BAD_FACE)).toMatchObject({ shown: ['box 5'], problem: { stale: false } });
});

test('an emptied file shows nothing', () => {
  expect(after(BOX, '').shown).toEqual([]);
});

test("the user's choices override what the file shows, also for the last good shapes", () => {
  const lastGood = new LastGood();
  const text = `param n = 1\n${BOX}let dense = subdivide(box, n)\n`;
  const choose = (source, visibility) => lastGood.choose(modelOf(source), source, visibility);
  const sizes = ({ shown }) => shown.map(({ name, shape }) => `${name} ${faceCountOf(shape)}`);
  expect(choose(text, []).listed).toEqual([
    { name: 'box', shownByFile: false, rank: 1 },
    { name: 'dense', shownByFile: true, rank: 0 },
  ]);
  expect(sizes(choose(text, [['box', true]]))).toEqual(['dense 24', 'box 6']);
  const swapped = choose(text.replace('face a b f e', 'face a b f nowhere'), [
    ['box', true],
    ['dense', false],
    ['gone', true],
  ]);
  expect(sizes(swapped)).toEqual(['box 6']);
  expect(swapped.problem.stale).toBe(true);
});
