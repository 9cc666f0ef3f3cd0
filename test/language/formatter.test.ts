import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatText } from '../../src/language/formatter';
import { EXAMPLES, treeOf } from './support';

const MESSY = `

# top
param   h=1.50 in-1 .. 3     # lined up
let f=( a,b )=>- a*-2+sin ( b ) [ 0 ] . x if not(a<b)else 1 .x


let ring=[

f( t ,b :"a  #b" ) # near
      # alone
for t in(r)
   ]
cage  c{

vertex a(0,- 1,h/2)
    face a / t b/u c/v as"x y"

    # last

}
show c,ring`;

it('evens out the layout and keeps comments and spellings', () => {
  expect(formatText(MESSY).text).toBe(`# top
param h = 1.50 in -1..3      # lined up
let f = (a, b) => -a * -2 + sin(b)[0].x if not (a < b) else 1 .x

let ring = [
  f(t, b: "a  #b") # near
  # alone
  for t in (r)
]
cage c {
  vertex a (0, -1, h / 2)
  face a/t b/u c/v as "x y"

  # last
}
show c, ring
`);
});

it('leaves text with a syntax error alone', () => {
  expect(formatText('let  a = (1')).toMatchObject({ text: 'let  a = (1', errors: [{ code: 'syntax' }] });
});

it.each(Object.keys(EXAMPLES))('finds nothing to change in examples/%s', (name) => {
  expect(formatText(EXAMPLES[name]).text).toBe(EXAMPLES[name]);
});

it('is idempotent, and keeps the tree and the comments', () => {
  const tree = (text) => JSON.stringify(treeOf(text, { spans: false }));
  const comments = (text) => text.match(/#.*/g)?.map((comment) => comment.replace(/\s/g, ''));
  const piece = fc.constantFrom(' ', '\t', '\n', '\n\n\n', ' # c\n', '\r\n', '-', '.', '');
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(100_000)), fc.nat(1), piece), { maxLength: 3 });
  fc.assert(
    fc.property(
      fc.constantFrom(MESSY.replace('#b', ''), 'param a = 1. in 0. .. .5', ...Object.values(EXAMPLES)),
      edits,
      (text, changes) => {
        for (const [at, removed, added] of changes)
          text = text.slice(0, at % text.length) + added + text.slice((at % text.length) + removed);
        const formatted = formatText(text).text;
        expect(tree(formatted)).toBe(tree(text));
        expect(comments(formatted)).toEqual(comments(text));
        expect(formatText(formatted).text).toBe(formatted);
      },
    ),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 1000) },
  );
});
