import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exportControlData } from '../../../src/formats/export';
import { joinChunks } from '../../../src/formats/text';
import { ParsedFile } from '../../../src/language/services/parsed-file';
import { Sketch } from '../../../src/language/services/sketch';
import { factsInBlock, factsInCage } from '../../../src/language/services/vertex-facts';
import { featuresOf } from '../../../src/mesh/features';
import { distance, pointAt } from '../../../src/numerics/vector';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { subdivide } from '../../../src/subdivision/subdivide';
import { BOX, boxWith, evaluate, shown } from '../support';
import { at, teach } from './support';

function hover(marked, options?) {
  const { service, offset } = at(marked, options);
  return service.hover(offset)?.markdown;
}

describe('a vertex', () => {
  it('has its valence and its limit point, which on a cube is halfway in', () => {
    expect(hover(BOX.replace('face e f g', 'face e f |g'))).toBe(
      '```cage\nvertex g (1, 1, 1)\n```\n\n- Valence 3, extraordinary\n- Smooth: a tangent plane (certified), and a flat spot.\n- Limit point **(0.5, 0.5, 0.5)**, 0.866 from the vertex',
    );
  });

  it('has the verdict of the lab, by the options as they are written and by its worst side', () => {
    const tuned = boxWith('scheme catmull_clark(beta: 0.05, gamma: 0.01)').replace('face e f g', 'face e f |g');
    expect(hover(tuned)).toContain('- Not smooth: no tangent plane, since frequency 0');
    expect(hover(boxWith('crease f |g h'))).toMatch(/- On the side with 1 face: inconclusive: .*defective/);
    expect(hover(boxWith('scheme bilinear', 'crease f |g'))).not.toMatch(/mooth/);
  });

  it('has its tags', () => {
    const text = hover(boxWith('crease f g h', 'crease c g sharpness 1.5', 'corner |g sharpness 12'));
    for (const fact of [
      'Corner, infinitely sharp',
      'Crease to **f**, infinitely sharp',
      'Crease to **c**, sharpness 1.5',
    ]) {
      expect(text).toContain(fact);
    }
    expect(text).toContain('Limit point **(1, 1, 1)**, at the vertex');
  });

  it('has the value of its coordinates, also while the cage has faults', () => {
    expect(hover(`param h = 3\n${boxWith('vertex |i (0, 0, h / 2)')}`)).toContain(
      '- Position **(0, 0, 1.5)**\n- In no face',
    );
    expect(hover(`param h = 3\n${boxWith('scheme loop', 'face a b c i', 'vertex |i (0, 0, h)')}`)).toContain(
      '(0, 0, 3)',
    );
  });

  it('of a computed cage has the facts of that cage, and none before it is computed', () => {
    const text = `${BOX}let fit = interpolate(box, method: exact)\nlet p = fit.|g`;
    expect(hover(text)).toMatch(/vertex g \(2, 2, 2\)[^]*Limit point \*\*\(1, 1, 1\)/);
    expect(hover(text, { evaluated: false })).toMatch(/not been computed\.$/);
  });

  it('has the same limit from its surroundings alone as on the whole surface', () => {
    const plain = subdivide(shown(BOX.replace(/ *face e f g h.*\n/, '')), 2);
    const { edgeVertices, valences } = featuresOf(plain);
    const sharpness = fc.constantFrom(0.4, 1, 2.5, 10);
    const creases = fc.array(fc.tuple(fc.nat(edgeVertices.length / 2 - 1), sharpness), {
      minLength: 60,
      maxLength: 90,
    });
    const corners = fc.array(fc.tuple(fc.nat(valences.length - 1), sharpness));
    const block = joinChunks(exportControlData({ ...plain, vertexNames: [] }, 'cage', { name: 'c' }).chunks);
    const setting = fc.constantFrom('crease_method chaikin', 'boundary edge_only', 'scheme bilinear');
    fc.assert(
      fc.property(creases, corners, setting, (creases, corners, setting) => {
        const lines = [
          ...creases.map(
            ([edge, value]) => `crease v${edgeVertices[2 * edge]} v${edgeVertices[2 * edge + 1]} sharpness ${value}`,
          ),
          ...corners.map(([vertex, value]) => `corner v${vertex} sharpness ${value}`),
        ];
        const text = block.replace('}', [setting, ...lines, '}'].join('\n'));
        const [cage, file] = [shown(text), new ParsedFile(text)];
        for (let face = 0; face < 80; face += 7) {
          const vertex = cage.faceVertices[4 * face];
          const { position } = limitSurfaceOf(cage).evaluate(face, 0, 0);
          const inBlock = factsInBlock(
            { file, sketch: new Sketch(file, () => undefined) },
            file.statements[0],
            `v${vertex}`,
          );
          for (const facts of [inBlock, factsInCage(cage, vertex)]) {
            expect(distance(facts.limit, position)).toBeLessThan(1e-12);
            expect(facts).toMatchObject({ valence: valences[vertex], position: pointAt(cage.positions, vertex) });
          }
        }
      }),
      { numRuns: 20 },
    );
  });
});

describe('an operation', () => {
  const fit = `${BOX}show |interpolate(box, method: exact)`;

  it('has its doc at once, and what it measured when it is done', () => {
    expect(hover(fit, { evaluated: false })).toMatch(/interpolate\(cage, method: [^]*passes through the vertices/);
    expect(hover(fit, { evaluated: false })).not.toContain('Fitted');
    const { summary } = evaluate(`${BOX}let fit = interpolate(box, method: exact)`).definitions[1].report;
    expect(hover(fit).replaceAll('\\', '')).toContain(summary);
  });

  it('says when its result is from before the last edit', () => {
    const { service, text, offset } = at(fit);
    const edited = text.replace('(1, 1, 1)', '(1, 1, 2)');
    expect(service.hover(offset).markdown).not.toContain('before the last edit');
    expect(service.update(edited).hover(offset).markdown).toMatch(/largest error[^]*before the last edit/);
    teach(service, edited);
    expect(service.hover(offset).markdown).not.toContain('before the last edit');
  });

  it('does not mix up the runs of one call', () => {
    const lines = `${BOX}let f = n => subdivide(box, n)\nlet one = f(1)\nlet all = [f(1), f(2)]\nlet two = all[1]\n`;
    expect(hover(`${lines}show |one`)).toContain('24 faces');
    expect(hover(`${lines}show |two`)).toContain('96 faces');
    expect(hover(`${BOX}show [|subdivide(box, n) for n in [1, 2]]`)).not.toContain('Result');
  });
});

it.each([
  ['param h = 2 in 1..3 # the height\nlet x = |h', 'param h = 2 in 1..3\n```\n\nthe height'],
  ['\n# Twice\n# as much\nlet |x = 2 * pi', 'Twice as much\n\nValue: `6.28319`'],
  [`${BOX}show b|ox`, '8 vertices, 6 faces, scheme `catmull_clark`'],
  [`${BOX}let w = subdivide(box).|walls`, '16 faces'],
  [`${BOX}show subdivide(box, lev|els: 1)`, 'uniform steps'],
  [`${BOX}show with_scheme(box, bil|inear)`, 'without smoothing'],
  [boxWith('cre|ase a b'), 'chain of sharp edges'],
  ['let x = at|an2(1, 2)', 'atan2(y, x)'],
])('%j', (marked, expected) => expect(hover(marked)).toContain(expected));

it('gives up on a value that would take long', () => {
  const text = 'let |n = sum([i * j for i in range(3000) for j in range(3000)])';
  expect(hover(text, { evaluated: false })).toBe(`\`\`\`cage\n${text.replace('|', '')}\n\`\`\``);
});

it("keeps a user's text from becoming Markdown", () => {
  expect(hover('let |x = 1 # ![i](http://a.b) <b>')).toContain('\\!\\[i\\]\\(http\\:\\/\\/a\\.b\\) \\<b\\>');
  expect(hover('let |s = "```" + "\\u{a}[x](y)"')).toBe(
    '````cage\nlet s = "```" + "\\u{a}[x](y)"\n````\n\nValue: ```` ```\\u{a}[x](y) ````',
  );
});
