import { describe, expect, it } from 'vitest';
import { objLosses, usdLosses } from '../../src/formats/losses';
import { SCHEME_NAMES, sameTopology } from '../../src/mesh/cage';
import { optionProblem, optionsOf, parseScheme, schemeText } from '../../src/mesh/scheme-options';
import { traitsOf } from '../../src/mesh/scheme-traits';
import { checkCage } from '../../src/mesh/validate';
import { cageFile, read } from '../formats/support';
import { at } from './services/support';
import { applyEdits, BOX, boxWith, faults, shown, workspace } from './support';

const TUNED = 'catmull_clark(beta: 0.3, gamma: 0.1)';
const BLENDED = 'blended(delta: 0.30000000000000004, delay: 3)';
const schemeIn = (text, files?) => schemeText(shown(text, files));

describe('a scheme as text', () => {
  it.each([
    ['loop', 'loop'],
    ['loop()', 'loop'],
    [' loop ( alpha : -1/4 ) ', 'loop(alpha: -0.25)'],
    ['loop(alpha:standard)', 'loop'],
    ['catmull_clark(gamma: 1e-7, beta: .5)', 'catmull_clark(beta: 0.5, gamma: 1e-7)'],
  ])('%s reads as %s', (text, expected) => expect(schemeText(parseScheme(text))).toBe(expected));

  it.each([
    ['lop(alpha: 1)', /must be catmull_clark, loop/],
    ['loop(alpha: 1', /must be catmull_clark, loop/],
    ['loop(0.5)', /takes 'alpha: VALUE', not '0.5'/],
    ['sabin(alpha: 1)', /takes no options/],
    ['loop(alpha: 1, alpha: 1)', /twice/],
    ['loop(alpha: 2)', /'alpha' is standard, first_attempt or a number from -0.5 to 1.25, not 2\./],
    ['loop(alpha: 0/0)', /not NaN/],
    ['loop(alpha: constructor)', /not 'constructor'/],
    ['blended(delay: 1.5)', /whole number/],
  ])('%s is refused', (text, message) => expect(() => parseScheme(text)).toThrow(message));

  it.each(SCHEME_NAMES)('%s has defaults that its own table allows', (scheme) => {
    const values = optionsOf(parseScheme(scheme));
    for (const option of traitsOf({ scheme }).options)
      expect(optionProblem(option, values[option.name])).toBeUndefined();
  });

  it('is checked in a cage that a program made', () => {
    expect(checkCage({ ...shown(BOX), schemeOptions: { beta: NaN } })).toMatchObject([{ code: 'bad-option' }]);
  });
});

describe('options in a file', () => {
  it('take expressions, words and places', () => {
    expect(schemeIn(`param d = 0.2 in 0..1\n${boxWith('scheme blended(delta: 2 * d, delay: auto)')}`)).toBe(
      'blended(delta: 0.4)',
    );
    expect(schemeIn(`${BOX}show with_scheme(box, blended(0.5, 4))`)).toBe('blended(delta: 0.5, delay: 4)');
  });

  it.each([
    ['blended(delta: 2)', 'out-of-range', '2'],
    ['blended(delta: atuo)', 'unknown-option', 'atuo'],
    ['blended(delta: (1, 0, 0))', 'wrong-type', '(1, 0, 0)'],
    ['blended(delt: 1)', 'unknown-argument', 'delt'],
    ['sabin(1)', 'too-many-arguments', '1'],
  ])('%s is %s', (written, code, place) => {
    expect(faults(boxWith(`scheme ${written}`))).toEqual([[code, place]]);
    expect(faults(`${BOX}show with_scheme(box, ${written})`)).toEqual([[code, place]]);
  });

  it('are blamed when they do not suit the cage', () => {
    expect(faults(boxWith('scheme catmull_clark(beta: 1)'))).toEqual([['bad-option', 'catmull_clark(beta: 1)']]);
  });

  it.each([
    ['cylinder(sides: 5)', 'blended(delta: 0.02)', 'blended(delta: 0.6)'],
    ['box()', 'catmull_clark(beta: 0.05, gamma: 0.01)', TUNED],
  ])('raise a warning on %s when %s loses the tangent plane', (shape, failing, sound) => {
    const codes = (scheme) => faults(`show with_scheme(${shape}, ${scheme})`).map(([code]) => code);
    expect(codes(failing)).toEqual(['not-smooth']);
    expect(codes(sound)).toEqual([]);
  });

  it('give a new cage when only the name of an option changes', () => {
    const files = workspace();
    const [first, second] = ['beta', 'gamma'].map(
      (name) => files.evaluate(boxWith(`scheme catmull_clark(${name}: 0.2)`)).shown[0].shape,
    );
    expect(second.schemeOptions).toEqual({ gamma: 0.2 });
    expect(sameTopology(first, second)).toBe(false);
  });

  it.each([
    'translate(box, (1, 0, 0))',
    'mirror(translate(box, (3, 0, 0)), x)',
    'extrude(box, [0], 1)',
    'inset(box, [0], 0.2)',
    'crease(box, [[a, b]])',
    'weld(box)',
    'join(box, translate(box, (3, 0, 0)))',
    'triangulate(box)',
    'subdivide(box)',
    'unwrap(box)',
    'interpolate(box)',
  ])('survive %s', (call) => expect(schemeIn(`${boxWith(`scheme ${TUNED}`)}show ${call}`)).toBe(TUNED));

  it('must agree between cages that are joined, and are dropped with their scheme', () => {
    const text = boxWith(`scheme ${TUNED}`);
    expect(faults(`${text}show join(box, with_scheme(box, catmull_clark))`)[0][0]).toBe('different-rules');
    expect(shown(`${text}show with_scheme(box, sabin)`).schemeOptions).toEqual({});
  });
});

describe.each([TUNED, BLENDED])('a cage under %s', (scheme) => {
  const cage = shown(boxWith(`scheme ${scheme}`));

  it('comes back from baked text, from USD and, given the name of its scheme, from OBJ', () => {
    expect(shown(cageFile(cage, 'cage').toString())).toEqual(cage);
    expect(read('box.usda', cageFile(cage, 'usda')).shape).toEqual(cage);
    expect(read('box.obj', cageFile(cage, 'obj'), { scheme: cage.scheme })).toMatchObject({
      shape: { ...cage, vertexNames: [] },
      warnings: [],
    });
    expect(usdLosses(cage, 'box')).toEqual([expect.stringContaining(scheme)]);
    expect(objLosses(cage).at(-1)).toMatch(/options/);
  });

  it.each(['cage', 'obj', 'usda'])('keeps its options in a .%s file unless an import gives brackets', (extension) => {
    const files = { [`box.${extension}`]: cageFile(cage, extension).toString() };
    const imported = (asked) => schemeIn(`show import("box.${extension}", scheme: ${asked})`, files);
    expect([cage.scheme, `${cage.scheme}()`, 'blended(delta: 1 / 2)'].map(imported)).toEqual([
      scheme,
      cage.scheme,
      'blended(delta: 0.5)',
    ]);
  });
});

it('tells of damaged options in files of other programs', () => {
  const damaged = (extension) =>
    cageFile(shown(boxWith(`scheme ${TUNED}`)), extension)
      .toString()
      .replace('beta', 'bet');
  expect(() => read('box.obj', damaged('obj'))).toThrow(/^box.obj:\d+: The scheme catmull_clark takes/);
  expect(read('box.usda', damaged('usda')).warnings).toEqual([expect.stringContaining('cage:scheme was skipped')]);
});

describe.each([
  ['a scheme line', (scheme) => `param d = 0.5\n${boxWith(`scheme ${scheme}`)}`],
  ['with_scheme', (scheme) => `param d = 0.5\n${BOX}show with_scheme(box, ${scheme})\n`],
])('the editor, in %s,', (_, fileWith) => {
  const ask = (marked, question, ...more) => {
    const { service, offset } = at(fileWith(marked));
    return service[question](offset, ...more);
  };
  const labels = (marked) => ask(marked, 'complete').suggestions.map(({ label }) => label);

  it('completes options, their words and values', () => {
    expect(labels('blended(|)').slice(0, 2)).toEqual(['delta:', 'delay:']);
    expect(labels('blended(delta: |)').filter((label) => ['auto', 'd'].includes(label))).toEqual(['auto', 'd']);
  });

  it('explains the scheme, an option and a word', () => {
    expect(ask('blended(delta: |', 'signatureHelp')).toMatchObject({
      label: 'blended(delta: auto, delay: auto)',
      active: 0,
    });
    const hovers = ['ble|nded(delta: auto)', 'blended(del|ta: auto)', 'blended(delta: au|to)'].map((marked) =>
      JSON.stringify(ask(marked, 'hover')),
    );
    ['evens out', 'at most 1', 'each valence'].forEach((words, k) => expect(hovers[k]).toContain(words));
  });

  it('renames a param inside the options, and formats them', () => {
    const text = fileWith('blended(delta: d)');
    expect(applyEdits(text, ask('blended(delta: |d)', 'rename', 'mix'))).toBe(
      text.replace('param d', 'param mix').replace(': d)', ': mix)'),
    );
    const untidy = fileWith('blended ( delta:d )');
    expect(applyEdits(untidy, at(`|${untidy}`).service.format().edits)).toContain('blended(delta: d)');
  });
});
