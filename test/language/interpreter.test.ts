import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BUILTINS } from '../../src/language/builtins';
import { Cancelled } from '../../src/numerics/task';
import { BOX, evaluate, faults, workspace } from './support';

function valueOf(expression) {
  const model = evaluate(`${BOX}param result = ${expression}`);
  expect(model.diagnostics).toEqual([]);
  return model.parameters[0].value;
}

describe('expressions', () => {
  it.each([
    ['1 + 2 * 3 - 4 / 8', 6.5],
    ['10 - 3 - 2', 5],
    ['2 ^ 3 ^ 2', 512],
    ['-2 ^ 2', -4],
    ['2 ^ -1 * 4', 2],
    ['-1 % 5', 4],
    ['.5 + 1. + 1e1 + 25E-2', 11.75],
    ['sin(pi / 6) + sqrt(2.25)', 2],
    ['degrees(atan2(1, 1))', 45],
    ['round(-2.5) + clamp(7, 0, 1)', -2],
    ['((1, 2, 3) * 2 - (1, 1, 1) / 2).y', 3.5],
    ['(-(1, 2, 3))[2]', -3],
    ['dot(cross((1, 0, 0), (0, 1, 0)), (0, 0, 5))', 5],
    ['length(normalize((3, 4, 12))) + distance((1, 1, 1), (4, 5, 1))', 6],
    ['lerp((0, 0, 0), (4, 8, 0), 0.25).y', 2],
    ['([1, 2] + [3])[-1]', 3],
    ['min(3, 1, 2) + max([3, 10, 2])', 11],
    ['len(range(0, 2.1, 0.3))', 7],
    ['sum(range(5, 0, -2))', 9],
    ['sum([i * j for i in range(4) for j in range(i) if j != 1])', 6],
    ['1 if 2 < 3 and not ("a" + "b" == "ab" and false) else 2', 1],
    ['1 if true or 1 / 0 > 0 else 2', 1],
    ['(a => b => a - b)(5)(3)', 2],
    ['((a, b) => a - b)(b: 1, a: 5)', 4],
    ['(twice => twice(twice(x => x + 1))(0))(f => x => f(f(x)))', 4],
    ['sum([\n  1,  # one\n  2,\n])', 3],
    ['box.g.x + box.a.z * 3 + box["h"].index', 5],
    ['(box.g - box.a).z', 2],
    ['sum([v.z for v in box.lid.vertices])', 4],
    ['len(box.walls) * 10 + len(box.walls.vertices)', 48],
    ['box.faces[0].vertices[1].index + box.walls[1].vertices[0].index', 4],
  ])('%s is %s', (expression, expected) => expect(valueOf(expression)).toBeCloseTo(expected, 12));

  it.each([
    ['1 + 2 / 0', 'not-finite', '2 / 0'],
    ['sqrt(-1)', 'not-finite', 'sqrt(-1)'],
    ['(1e308, 0, 0) * 10', 'not-finite', '(1e308, 0, 0) * 10'],
    ['(1, 2)', 'wrong-type', '(1, 2)'],
    ['(1, "2", 3)', 'wrong-type', '"2"'],
    ['(1, 2, 3) + 1', 'wrong-type', '(1, 2, 3) + 1'],
    ['1 if 2 else 3', 'wrong-type', '2'],
    ['[1, 2][2]', 'index-out-of-range', '2'],
    ['box.roof', 'unknown-member', 'roof'],
    ['constructor', 'unknown-name', 'constructor'],
    ['box.__proto__', 'unknown-member', '__proto__'],
    ['sin(1, 2)', 'too-many-arguments', 'sin(1, 2)'],
    ['subdivide()', 'missing-argument', 'subdivide()'],
    ['subdivide(box, level: 1)', 'unknown-argument', 'level'],
    ['subdivide(box, 1, levels: 2)', 'duplicate-argument', 'levels'],
    ['subdivide(box, 1.5)', 'wrong-type', '1.5'],
    ['subdivide(box, 11)', 'out-of-range', '11'],
    ['subdivide(3)', 'wrong-type', '3'],
    ['with_scheme(box, lop)', 'unknown-option', 'lop'],
    ['with_scheme(box, loop)', 'not-a-triangle', 'with_scheme(box, loop)'],
    ['interpolate(box, vertices: [a, 8])', 'index-out-of-range', '[a, 8]'],
    ['interpolate(box, normals: [[a, (0, 0, 0)]])', 'out-of-range', '[[a, (0, 0, 0)]]'],
  ])('%s is %s', (expression, code, place) => {
    expect(faults(`${BOX}let x = ${expression}\nlet y = x + 1\n`)).toEqual([[code, place]]);
  });

  it('suggests the name that was meant', () => {
    expect(evaluate('let height = 1\nlet x = hieght').diagnostics[0].message).toContain("Did you mean 'height'?");
  });

  it('lets a definition hide a function as a value but not in a call', () => {
    expect(evaluate('let length = 2\nparam x = length * length((3, 4, 0))').parameters[0].value).toBe(10);
  });

  it('takes composed and decomposed accents for the same name', () => {
    expect(evaluate('let h\u00f6he = 2\nlet 幅 = 3\nparam x = ho\u0308he * 幅').parameters[0].value).toBe(6);
  });

  it('documents every built-in name', () => {
    const page = readFileSync('docs/language.md', 'utf8');
    expect(Object.keys(BUILTINS).filter((name) => !page.includes(`\`${name}`))).toEqual([]);
  });
});

describe('a file always ends', () => {
  const doubling = (first, next, count) =>
    [`let x0 = ${first}`, ...Array.from({ length: count }, (_, i) => `let x${i + 1} = ${next(`x${i}`)}`)].join('\n');

  it.each([
    ['a function that names itself', 'let f = n => f(n)\nlet x = f(1)', 'used-before-definition'],
    ['self-application', 'let w = f => f(f)\nlet x = w(w)', 'recursion'],
    ['fresh closures for ever', 'let m = u => f => f(0)(f)\nlet x = m(0)(m)', 'too-deep'],
    ['deep brackets', `let x = ${'('.repeat(100_000)}1${')'.repeat(100_000)}`, 'too-deep'],
    ['a long chain', `let x = 1${' + 1'.repeat(100_000)}`, 'too-deep'],
    ['a long chain of members', `let x = pi${'.x'.repeat(100_000)}`, 'too-deep'],
    ['a huge range', 'let x = range(1e15)', 'too-large'],
    ['a doubling string', doubling('"ab"', (x) => `${x} + ${x}`, 60), 'too-large'],
    ['a doubling nest', `${BOX}${doubling('[]', (x) => `[${x}, ${x}]`, 60)}\nshow x60`, 'too-much-work'],
    ['doubling calls', `${doubling('t => t', (x) => `t => ${x}(${x}(t))`, 60)}\nlet y = x60(1)`, 'too-much-work'],
    ['nested loops', 'let r = range(1e5)\nlet x = [1 for a in r for b in r if false]', 'too-much-work'],
    ['endless operations', `${BOX}let x = [triangulate(box) for i in range(1e5)]`, 'too-much-work'],
    ['a huge refinement', `${BOX}let x = subdivide(box, 10)`, 'too-large'],
  ])('%s', (_, text, code) => {
    const model = evaluate(`${text}\nparam after = 1 + 1`);
    expect(model.diagnostics.map((diagnostic) => diagnostic.code)).toEqual([code]);
    expect(model.parameters[0].value).toBe(2);
  });

  it('can be cancelled', () => {
    let steps = 0;
    const task = {
      step() {
        if (++steps === 3) throw new Cancelled();
      },
    };
    expect(() => workspace().evaluate('let x = [i for i in range(1e6)]', { task })).toThrow(Cancelled);
  });
});
