import { format, resolveConfig } from 'prettier';
import { describe, expect, it } from 'vitest';
import { distance, dot, pointAt, unit } from '../../src/numerics/vector';
import { OPERATIONS } from '../../src/operations/table';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { BOX, EXAMPLES, boxWith, evaluate, shown } from '../language/support';
import { referencePage } from './reference';

it('is what docs/operations.md says', async () => {
  const page = await format(referencePage(), { ...(await resolveConfig('docs/operations.md')), parser: 'markdown' });
  await expect(page).toMatchFileSnapshot('../../docs/operations.md');
});

it('triangulates a four_point grid to a scheme that takes triangles and keeps the vertices', () => {
  const cage = shown('let a = triangulate(with_scheme(torus(), four_point(tension: 0.1)))');
  expect([cage.scheme, cage.schemeOptions]).toEqual(['modified_butterfly', {}]);
  expect(limitSurfaceOf(cage).limitOfVertex(5)).toEqual(pointAt(cage.positions, 5));
});

it('warns when triangulating cuts the corner of a key point', () => {
  // Either diagonal of the lid cuts one of the two corners.
  const keys = ['vertex j (0.3, -0.3, 1)', 'vertex k (0.3, 0.3, 1)', 'key j at e f g', 'key k at f g h'];
  const { diagnostics } = evaluate(`${boxWith('scheme s_patch', ...keys)}let a = triangulate(box)`);
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'idle-handle' }]);
});

it('tells an interpolating cage that it needs no interpolation', () => {
  const { diagnostics } = evaluate('let a = interpolate(with_scheme(torus(4, 1, 4, 3), four_point))');
  expect(diagnostics).toMatchObject([{ code: 'wrong-scheme', message: expect.stringContaining('vertices already') }]);
});

it.each(OPERATIONS)('has a working example for $name', ({ name, example }) => {
  const model = evaluate(`${EXAMPLES['tub.cage']}${example}`, EXAMPLES);
  expect(example).toContain(`${name}(`);
  expect(model.diagnostics).toEqual([]);
  expect(model.shown[0].name).toBe(example.split(' ')[1]);
});

describe('interpolate', () => {
  const box = shown(BOX);
  /** The names of the box's vertices that the shown surface passes through. */
  const touched = (expression) => {
    const surface = limitSurfaceOf(shown(`${BOX}let a = 5\nshow ${expression}`));
    return box.vertexNames
      .filter((_, i) => distance(surface.limitOfVertex(i), pointAt(box.positions, i)) < 1e-9)
      .join('');
  };

  it.each([
    ['interpolate(box)', 'abcdefgh'],
    ['interpolate(box, exact, vertices: [a, box.c, "d", 6])', 'acdg'],
    ['interpolate(box, exact, vertices: lid)', 'efgh'],
    ['interpolate(box, exact, vertices: [v for v in box.vertices if v.x > 0 and v.z > 0])', 'fg'],
    ['(b => interpolate(box, exact, vertices: b))(7)', 'h'],
    ['interpolate(with_scheme(triangulate(box), loop), exact, vertices: [box.base])', 'abcd'],
  ])('%s passes through %s', (expression, names) => expect(touched(expression)).toBe(names));

  it('doubles the cube under the exact method', () => {
    const { positions } = shown(`${BOX}let exact = 1\nshow interpolate(box, method: exact)`);
    positions.forEach((value, i) => expect(value).toBeCloseTo(2 * box.positions[i], 9));
  });

  it('meets a normal', () => {
    const cage = shown(`${BOX}show interpolate(box, normals: [[g, (0, 1, 3)]])`);
    const surface = limitSurfaceOf(cage);
    const corner = cage.faceVertices.indexOf(6);
    const [u, v] = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ][corner % 4];
    expect(dot(surface.evaluate(surface.patchOf(corner >> 2), u, v).normal, unit([0, 1, 3]))).toBeCloseTo(1, 9);
  });

  it('reports a miss as an error, and still gives the nearest fit', () => {
    const model = evaluate(`${BOX.replace('(1, 1, 1)', '(1, 1, 1.8)')}let fit = interpolate(box, method: exact)`);
    expect(model.diagnostics).toMatchObject([{ severity: 'error', code: 'missed-tolerance' }]);
    expect(model.shown[0].name).toBe('fit');
    expect(model.definitions[1].report.maxError).toBeCloseTo(0.1, 9);
  });
});
