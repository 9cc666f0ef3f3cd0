import { describe, expect, it } from 'vitest';
import { objLosses, usdLosses } from '../../src/formats/losses';
import { SCHEME_NAMES } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { checkCage } from '../../src/mesh/validate';
import { pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { cageFile, read } from '../formats/support';
import { expectNear } from '../support/geometry';
import { at } from './services/support';
import { applyEdits, BOX, boxWith, evaluate, shown, withAllNames } from './support';

const topWith = (...lines) => `cage top {
  vertex a (1, 0, 0)
  vertex b (0, 1, 0)
  vertex c (-1, 0, 0)
  vertex d (0, -1, 0)
  vertex up (0, 0, 1)
  vertex down (0, 0, -2)
  face a b up
  face b c up
  face c d up
  face d a up
  face b a down as under
  face c b down
  face d c down
  face a d down
${lines.map((line) => `  ${line}\n`).join('')}}
`;
const TOP = topWith('scheme piecewise_loop', 'cone up', 'cusp down');

const warnings = (text) =>
  evaluate(text).diagnostics.map(({ code, start, end }) => `${code} ${text.slice(start, end)}`);
const tipsOf = (cage) => [cage.cones, cage.cusps].map((tips) => Array.from(tips, (v) => pointAt(cage.positions, v)));

describe('cones and cusps', () => {
  it('shape the surface', () => {
    expect(warnings(TOP)).toEqual([]);
    // At valence 4 a cone has b = 1/2, so the vertex weighs 6 against its four neighbours.
    expectNear(limitSurfaceOf(shown(TOP)).limitOfVertex(4), [0, 0, 0.6], 1e-15);
    expectNear(limitSurfaceOf(shown(TOP)).limitOfVertex(5), [0, 0, -2], 0);
  });

  it.each([
    [['cone up down'], ['idle-cone up']],
    [
      ['scheme piecewise_loop', 'crease a up', 'cone down up', 'cusp a'],
      ['idle-cone up', 'idle-cusp a'],
    ],
    [['scheme piecewise_loop', 'cone up', 'cusp up'], ['idle-cone up']],
    [['scheme piecewise_loop', 'cone up', 'corner up'], ['idle-cone up']],
    [['scheme piecewise_loop', 'cone up', 'crease a up sharpness 2'], []],
    [['scheme piecewise_loop', 'cusp upp'], ['unknown-name upp']],
  ])('say when they have no effect: %j', (lines, expected) => {
    const text = topWith(...lines);
    expect(warnings(text)).toEqual(expected);
    for (const { start } of evaluate(text).diagnostics) expect(start).toBeGreaterThan(text.lastIndexOf('face'));
  });

  it('have a quick fix that chooses their scheme', () => {
    for (const text of [topWith('cone up'), topWith('scheme loop', 'cusp up')]) {
      const { diagnostics } = evaluate(text);
      const [fix] = at(text).service.quickFixes(diagnostics[0], diagnostics);
      expect(warnings(applyEdits(text, fix.edits))).toEqual([]);
    }
  });

  it('are known to completion, hover and renaming', () => {
    const { service, text, offset } = at(TOP.replace('cone up', 'cone u|p'));
    expect(service.hover(offset).markdown).toMatch(/tip of a cone[^]*0\.6/);
    expect(shown(applyEdits(text, service.rename(offset, 'peak')))).toMatchObject({ cones: Int32Array.of(4) });
    const typing = at(TOP.replace('cone up', 'cone up a b c |'));
    expect(typing.service.complete(typing.offset).suggestions.map(({ label }) => label)).toEqual(['d', 'down']);
  });

  it('are refused with a vertex that the cage lacks', () => {
    expect(checkCage({ ...shown(TOP), cusps: Int32Array.of(6) })).toMatchObject([{ code: 'index-out-of-range' }]);
  });

  it.each([
    ['flip(top)', [[0, 0, 1]], [[0, 0, -2]]],
    ['weld(join(top, top))', [[0, 0, 1]], [[0, 0, -2]]],
    ['extrude(top, under, by: 0.5)', [[0, 0, 1]], [[0, 0, -2]]],
    ['remove(top, [0, 1, 2, 3])', [], [[0, 0, -2]]],
    ['subdivide(top)', [[0, 0, 0.75]], [[0, 0, -2]]],
    ['with_scheme(with_scheme(top, loop), piecewise_loop)', [[0, 0, 1]], [[0, 0, -2]]],
    [
      'mirror(top, (1, 0, 0), about: (2, 0, 0))',
      [
        [0, 0, 1],
        [4, 0, 1],
      ],
      [
        [0, 0, -2],
        [4, 0, -2],
      ],
    ],
  ])('survive %s', (call, cones, cusps) => {
    const cage = evaluate(`${TOP}show ${call}`).shown[0].shape;
    expectNear(tipsOf(cage)[0].flat(), cones.flat(), 1e-15);
    expectNear(tipsOf(cage)[1].flat(), cusps.flat(), 1e-15);
  });
});

describe('finite sharpness under doo_sabin', () => {
  it('counts as infinite, with one warning at the first such tag', () => {
    const text = boxWith('scheme doo_sabin', 'crease a b', 'crease e f g sharpness 2', 'corner c sharpness 1');
    expect(warnings(text)).toEqual(['infinitely-sharp e f']);
    expect(featuresOf(evaluate(text).shown[0].shape).corners).toEqual([{ vertex: 2, sharpness: Infinity }]);
    expect(warnings(boxWith('scheme doo_sabin', 'crease a b sharpness 2', 'crease b a sharpness 0'))).toEqual([]);
  });

  it('is told by the operation that brings it about, and kept for other schemes', () => {
    const soft = `${boxWith('crease a b sharpness 2')}let cut = with_scheme(box, doo_sabin)\n`;
    expect(warnings(soft)).toEqual(['infinitely-sharp with_scheme(box, doo_sabin)']);
    expect([...evaluate(`${soft}show flip(cut)`).shown[0].shape.creases.sharpness]).toEqual([2]);
    expect(warnings(`${BOX}show crease(with_scheme(box, doo_sabin), sharpness: 1)`)[0]).toMatch(
      /^infinitely-sharp crease/,
    );
  });
});

describe.each(SCHEME_NAMES)('a cage under %s', (scheme) => {
  const top = shown(TOP);
  const grid = shown('show torus()');
  const cage = {
    ...(scheme === 'four_point' ? { ...withAllNames(grid), boundary: top.boundary, cones: top.cones } : top),
    scheme,
  };

  it('comes back from baked text, from USD and, given the scheme, from OBJ', () => {
    expect(evaluate(cageFile(cage, 'cage').toString()).shown[0].shape).toEqual(cage);
    expect(read('top.usda', cageFile(cage, 'usda')).shape).toEqual(cage);
    expect(read('top.obj', cageFile(cage, 'obj'), { scheme }).shape).toEqual({ ...cage, vertexNames: [] });
  });

  it('has a scheme in USD that USD knows, and a warning if that is another', () => {
    const [, token] = /subdivisionScheme = "(\w+)"/.exec(cageFile(cage, 'usda').toString());
    expect(['catmullClark', 'loop', 'bilinear']).toContain(token);
    const isKnown = token.toLowerCase() === scheme.replace('_', '');
    expect(usdLosses(cage, 'top')).toEqual(isKnown ? [] : [expect.stringContaining(`USD has no scheme ${scheme}`)]);
    expect(objLosses(cage).at(-1)).toMatch(/cones and cusps/);
  });
});

it('follows a USD scheme that another program has changed', () => {
  const text = cageFile(shown(TOP), 'usda')
    .toString()
    .replace('subdivisionScheme = "loop"', 'subdivisionScheme = "bilinear"');
  expect(read('top.usda', text).shape.scheme).toBe('bilinear');
});
