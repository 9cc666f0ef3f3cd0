import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from '../../src/language/parser';
import { EditorService } from '../../src/language/services/editor-service';
import { childrenOf } from '../../src/language/syntax';
import { InputError } from '../../src/numerics/input-error';
import { expectAnswersInPlace } from './services/support';
import { BOX, EXAMPLES, boxWith, evaluate, faults, shown, treeOf, workspace } from './support';

const FILE = `param size = 1 in 0..2\n${boxWith('crease a b c sharpness size', 'hole lid')}let fine = subdivide(box)\nparam last = 7\nshow fine\n`;

describe('one bad line gives one diagnostic', () => {
  it.each([
    ['param size = 1 in', 'param size = in', 'syntax', 'in'],
    ['param size', 'parm size', 'unknown-statement', 'parm'],
    ['param size', 'size', 'unknown-statement', 'size'],
    ['param size', 'param', 'syntax', '='],
    ['0..2', '2..0', 'out-of-range', '2..0'],
    ['cage box {', 'cage box', 'syntax', 'box'],
    ['cage box {', 'cage {', 'syntax', '{'],
    ['cage box {', 'cgae box {', 'unknown-statement', 'cgae'],
    ['cage box {\n', '', 'outside-block', 'vertex'],
    ['}\n', '', 'unclosed-block', 'cage box'],
    ['  face a b f e', '}\n  face a b f e', 'outside-block', 'face'],
    ['  face a b f e', '  let k = 1\n  face a b f e', 'unknown-statement', 'let'],
    ['vertex b (1, -1, -1)', 'vertex b (1, -1, -1', 'syntax', '1'],
    ['vertex b (1, -1, -1)', 'vertex b 1, -1, -1)', 'syntax', ','],
    ['vertex b (1, -1, -1)', 'vertex b (1, -1)', 'wrong-type', '(1, -1)'],
    ['vertex b (1, -1, -1)', 'vertex b (1, −1, -1)', 'bad-token', '−'],
    ['vertex b (1, -1, -1)', 'vertex b (1x, -1, -1)', 'bad-token', '1x'],
    ['vertex b (1, -1, -1)', 'vertex b (1e999, -1, -1)', 'bad-number', '1e999'],
    ['vertex b (1, -1, -1)', 'vertex b (1e30, -1, -1)', 'bad-coordinate', 'b'],
    ['vertex b (1, -1, -1)', 'vertex b (wide, -1, -1)', 'unknown-name', 'wide'],
    ['vertex b', 'vertx b', 'unknown-statement', 'vertx'],
    ['vertex b', 'vertex', 'syntax', '('],
    ['vertex b', 'vertex a', 'duplicate-name', 'a'],
    ['vertex b', 'vertex bb', 'unknown-name', 'b'],
    ['face e f g h as lid', 'face e f', 'face-too-small', 'face e f'],
    ['face e f g h as lid', 'face e f g z as lid', 'unknown-name', 'z'],
    ['face e f g h as lid', 'face e, f, g, h as lid', 'syntax', ','],
    ['face e f g h as lid', 'face h g f e as lid', 'flipped-face', 'face h g f e as lid'],
    ['crease a b c', 'crease a b d f', 'missing-edge', 'b d'],
    ['sharpness size', 'sharpness -size', 'bad-sharpness', '-size'],
    ['hole lid', 'hole roof', 'unknown-name', 'roof'],
    ['hole lid', 'hole 6', 'index-out-of-range', '6'],
    ['hole lid', 'scheme lop', 'unknown-option', 'lop'],
    ['hole lid', 'scheme loop', 'not-a-triangle', 'face a d c b as base'],
    ['hole lid', 'vertex spare (0, 0, 0)', 'unused-vertex', 'spare'],
    ['subdivide(box)', 'subdivide(box', 'syntax', 'box'],
    ['subdivide(box)', 'import("a.obj)', 'bad-token', '"a.obj)'],
    ['subdivide(box)', 'import("C:\\new.obj")', 'bad-token', '"C:\\new.obj"'],
    ['subdivide(box)', '1,\n  2,\n]', 'syntax', ','],
    ['show fine', 'show size', 'wrong-type', 'size'],
    ['show fine', 'let box = 1', 'duplicate-name', 'box'],
  ])('%j as %j', (good, bad, code, place) => {
    const text = FILE.replace(good, bad);
    expect(faults(text)).toEqual([[code, place]]);
    expect(evaluate(text).parameters.at(-1)).toMatchObject({ name: 'last', value: 7 });
  });

  it('keeps the sound faces of a cage, and says that it is incomplete', () => {
    const model = evaluate(FILE.replace('vertex b (1,', 'vertex b (,'));
    const [box, fine] = model.definitions.filter(({ shape }) => shape);
    expect([...box.shape.faceVertices].map((vertex) => box.shape.vertexNames[vertex]).join('')).toBe('efghcdhgdaeh');
    expect([box.incomplete, fine.incomplete]).toEqual([true, true]);
  });

  it('reports two bad lines twice, and a bad function once', () => {
    expect(faults('lett a = 1\nlett b = 2')).toHaveLength(2);
    expect(faults('let f = t => t / 0\nlet a = f(1)\nlet b = f(2)')).toEqual([['not-finite', 't / 0']]);
  });

  it('lists only so many', () => {
    const { diagnostics } = evaluate('?\n'.repeat(5000));
    expect(diagnostics).toHaveLength(201);
    expect(diagnostics.at(-1).message).toBe('4,800 more errors, not listed.');
  });
});

it('reads plain lines as it reads any others', () => {
  const name = fc.oneof(fc.stringMatching(/^[a-z_]\w{0,3}$/), fc.constantFrom('as', 'in', 'ask', 'é', '"q"'));
  const names = fc.array(name, { minLength: 2, maxLength: 5 });
  const number = fc.stringMatching(/^-?\d{1,9}(\.\d{1,12})?(e-?\d{1,3})?$/);
  const line = fc.oneof(
    fc
      .tuple(fc.constantFrom('crease', 'corner'), fc.array(name, { minLength: 1, maxLength: 3 }), fc.option(number))
      .map(([keyword, ids, value]) => `${keyword} ${ids.join(' ')}${value ? ` sharpness ${value}` : ''}`),
    fc
      .tuple(fc.constantFrom('vertex', 'uv'), name, fc.array(number, { minLength: 1, maxLength: 4 }))
      .map(([keyword, id, numbers]) => `${keyword} ${id} (${numbers.join(', ')})`),
    fc
      .tuple(names, fc.boolean(), fc.option(names))
      .map(
        ([corners, uvs, groups]) =>
          `face ${corners.map((id) => (uvs ? `${id}/t${id}` : id)).join(' ')}${groups ? ` as ${groups.join(' ')}` : ''}`,
      ),
  );
  fc.assert(
    fc.property(line, (text) => {
      // A space before the line break makes a line other than plain.
      expect(treeOf(`cage c {\n${text}\n }`)).toEqual(treeOf(`cage c {\n${text} \n}`));
    }),
    { numRuns: 2000 },
  );
  fc.assert(
    fc.property(fc.array(number, { minLength: 2, maxLength: 3 }), (numbers) => {
      const built = (end) => evaluate(BOX.replace('(1, 1, 1)\n', `(${numbers.join(', ')})${end}`));
      expect(built('\n').shown).toEqual(built(' \n').shown);
    }),
  );
});

describe('text as people save it', () => {
  it.each([
    ['CRLF', BOX.replaceAll('\n', '\r\n')],
    ['CR', BOX.replaceAll('\n', '\r')],
    ['tabs and no-break spaces', BOX.replaceAll('  ', '\t').replaceAll(', ', ',\u00a0')],
    ['a byte-order mark and no last line break', `\ufeff${BOX.trim()}`],
    ['a brace on its own line', BOX.replace(' {', '\n{')],
  ])('%s', (_, text) => expect(shown(text)).toEqual(shown(BOX)));
});

describe('any text', () => {
  const examples = Object.values(EXAMPLES);

  /** Operations that report progress fail at once. Their mathematics has its own tests, and would take minutes here. */
  function refuseLongWork(stage) {
    if (stage !== 'Parsing' && stage !== 'Evaluating') throw new InputError('too-slow', 'Left out.');
  }

  function expectWellFormed(text, evaluator, cursor) {
    const service = new EditorService();
    const results = [];
    const { diagnostics } = evaluator.evaluate(text, {
      task: { step: refuseLongWork, onResult: (_, result) => results.push(result) },
    });
    service.update(text).learn(text, results);
    expectAnswersInPlace(service, text, cursor, diagnostics);
    for (const { code, start, end, message } of diagnostics) {
      if (code === 'internal-error' || !(0 <= start && start < end && end <= text.length)) expect.fail(message);
    }
    const visit = (node) => {
      let offset = node.start;
      for (const child of childrenOf(node)) {
        if (child.start < offset || child.end > node.end) expect.fail(`A ${child.kind} sticks out of a ${node.kind}.`);
        offset = child.end;
        visit(child);
      }
    };
    parse(text).forEach(visit);
  }

  it('has diagnostics, nodes and the answers of the editor in place, for prefixes of the examples', async () => {
    const evaluator = workspace();
    for (const text of examples) {
      const stride = process.env.THOROUGH || text === EXAMPLES['tub.cage'] ? 1 : 13;
      for (let end = 0; end <= text.length; end += stride) expectWellFormed(text.slice(0, end), evaluator, end);
      // Vitest fails a worker that does not answer for a minute.
      await new Promise((resolve) => setTimeout(resolve));
    }
  });

  it('has them in place after random edits', () => {
    const evaluator = workspace();
    const piece = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 2 }),
      fc.constantFrom(...'()[]{}"#,.:/-\n', '=>', ' as ', ' for ', '\nlet ', '\ncage '),
    );
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat(100_000)), fc.nat(12), piece), { maxLength: 5 });
    fc.assert(
      fc.property(fc.constantFrom(FILE, ...examples), edits, (text, changes) => {
        for (const [at, removed, added] of changes)
          text = text.slice(0, at % text.length) + added + text.slice((at % text.length) + removed);
        expectWellFormed(text, evaluator, (changes.at(-1)?.[0] ?? 0) % (text.length + 1));
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 400) },
    );
  });
});
