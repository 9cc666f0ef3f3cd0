import { describe, expect, it } from 'vitest';
import { blockLines } from '../../src/formats/cage-text';
import { objLosses, usdLosses } from '../../src/formats/losses';
import { add, pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { expectNear } from '../support/geometry';
import { evaluate, shown } from './support';

const tentWith = (...lines) => `param pull = 1 in 0..1
cage tent {
  vertex a (2, 0, 0)
  vertex b (1, 1, 0)
  vertex c (1, -1, 0)
  vertex up (1.3, 0, 1)
  face a b up
  face b c up
  face c a up
  face b a c
${lines.map((line) => `  ${line}\n`).join('')}}
`;
const KEY = ['vertex k (1.8, 0.3, 0.6)', 'key k at up a b'];
const TENT = tentWith('scheme s_patch(beta: 0.9)', ...KEY, 'handle up beta 1 / 2 alpha pull');

// The edges of a tetrahedron loop, so the tent has that warning whatever its handles are meant to show.
const problems = (text) =>
  evaluate(text)
    .diagnostics.filter(({ code }) => code !== 'folded-patch')
    .map(({ code, start, end }) => `${code} ${text.slice(start, end)}`);
const limitsOf = (cage, ...names) =>
  names.map((name) => limitSurfaceOf(cage).limitOfVertex(cage.vertexNames.indexOf(name)));

describe('key points and handles', () => {
  const [nearA, top] = limitsOf(shown(TENT), 'a', 'up');

  it('shape the surface', () => {
    expect(problems(TENT)).toEqual([]);
    expectNear(top, [1.3, 0, 1], 1e-15);
    // At valence 3 alpha is -1/4, and the usual key point of a triangle is its centroid.
    const keys = [
      [1.8, 0.3, 0.6],
      [4.3 / 3, -1 / 3, 1 / 3],
      [4 / 3, 0, 0],
    ].reduce(add);
    expectNear(
      nearA,
      [0, 1, 2].map((axis) => (5 / 12) * keys[axis] - [2, 0, 0][axis] / 4),
      1e-15,
    );
  });

  it('survive baking', () => {
    const baked = [...blockLines(shown(TENT), 'tent')].join('\n');
    expect(baked).toContain('  key k at up a b\n  handle up alpha 1 beta 0.5\n');
    expect(shown(baked)).toEqual(shown(TENT));
  });

  it.each([
    ['translate(tent, (0, 0, 2))', '', ([x, y, z]) => [x, y, z + 2]],
    ['scale(tent, (1, -1, 1))', '', ([x, y, z]) => [x, -y, z]],
    ['mirror(tent)', '_mirrored', ([x, y, z]) => [-x, y, z]],
    ['weld(tent)', '', (point) => point],
  ])('follow %s', (call, suffix, map) => {
    const text = `${TENT}show ${call}`;
    expect(problems(text)).toEqual([]);
    expectNear(limitsOf(shown(text), `a${suffix}`, `up${suffix}`).flat(), [nearA, top].flatMap(map), 1e-14);
  });

  it('are renumbered in a join', () => {
    const cage = shown(`${TENT}show join(translate(tent, (0, 5, 0)), tent)`);
    expectNear(limitSurfaceOf(cage).limitOfVertex(5), nearA, 1e-14);
    expectNear(pointAt(cage.positions, cage.handles[2].vertices[0]), [1.8, 0.3, 0.6], 0);
  });

  it.each([
    [KEY, 'idle-handle key k at up a b'],
    [['scheme s_patch', KEY[0], 'key k at a a b'], 'idle-handle key k at a a b'],
    [['scheme s_patch', 'key k at up a b'], 'unknown-name k'],
    [['scheme s_patch', 'handle a beta -1'], 'out-of-range -1'],
  ])('are checked: %j', (lines, problem) => expect(problems(tentWith(...lines))).toEqual([problem]));

  it.each([
    ['handle a', "'alpha' or 'beta'"],
    ['handle a beta 1 beta 2', "'alpha'"],
    ['key a b c up', "'at'"],
    ['key a at b c', 'three vertices'],
  ])('say what %s lacks', (line, expected) => {
    expect(evaluate(tentWith(line)).diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining(expected),
    ]);
  });

  it('are named as a loss in other formats', () => {
    for (const losses of [objLosses(shown(TENT)), usdLosses(shown(TENT), 'tent')])
      expect(losses.join()).toContain('key points and handles');
  });
});
