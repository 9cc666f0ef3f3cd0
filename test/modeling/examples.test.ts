import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { TEMPLATES } from '../../extension/commands/templates';
import { checkCage } from '../../src/mesh/validate';
import { EXAMPLES, evaluate, shown } from '../language/support';
import { expectSolid } from './support';

const blocksOf = (page) => [...page.matchAll(/```cage\n(.*?)```/gs)].map(([, block]) => block);

// The Euler characteristic is 2 for each piece, less 2 for each handle or hole.
describe.each([
  ['mug', 0],
  ['chess', 4],
  ['bracket', -6],
  ['teapot', 2],
  ['handwheel', (spokes) => -2 * spokes],
  ['chair', 6],
])('%s.cage', (name, euler) => {
  const text = EXAMPLES[`${name}.cage`];
  const { parameters } = evaluate(text);
  const withValues = (valueOf) =>
    parameters.reduceRight((result, parameter) => {
      const { start, end } = parameter.valueSpan;
      return result.slice(0, start) + valueOf(parameter) + result.slice(end);
    }, text);

  it('is short', () => expect(text.split('\n').length).toBeLessThan(60));

  it('is a sound solid at every corner of its ranges', () => {
    expect(parameters.length).toBeGreaterThan(2);
    const corners = Array.from({ length: 2 ** parameters.length }, (_, bits) =>
      withValues((parameter) => parameter.range[(bits >> parameters.indexOf(parameter)) & 1 ? 'max' : 'min']),
    );
    for (const variant of [text, ...corners]) {
      const model = evaluate(variant);
      expect([...model.diagnostics, ...checkCage(model.shown[0].shape)], variant).toEqual([]);
      const spokes = model.parameters.find((parameter) => parameter.name === 'spokes')?.value;
      expectSolid(model.shown[0].shape, spokes ? euler(spokes) : euler);
    }
  });
});

it.each(Object.values(TEMPLATES).flat())('has a template $label without diagnostics', ({ label, file }) => {
  const model = evaluate(readFileSync(`examples/${file}.cage`, 'utf8'));
  expect(model.diagnostics).toEqual([]);
  expect(model.shown).toHaveLength(label === 'Empty' ? 0 : 1);
});

it('leads through the tutorial to the mug of the example, with a shape at each step', () => {
  const page = readFileSync('docs/tutorial.md', 'utf8');
  let text = '';
  for (const block of blocksOf(page)) {
    // A step that defines a name again replaces its line.
    const [, name] = [...block.matchAll(/^let (\w+)/gm)].at(-1);
    text = text.replace(new RegExp(`^let ${name} = .*\n`, 'm'), '') + block;
    expect(evaluate(text)).toMatchObject({ diagnostics: [], shown: [{ name }] });
  }
  expect(shown(text)).toEqual(shown(EXAMPLES['mug.cage']));
  const links = [...page.matchAll(/\]\(([^)#]+)/g)].map(([, path]) => `docs/${path}`);
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});

it.each(['docs/language.md', 'walkthrough/steps.md'])('has working examples in %s', (path) => {
  const model = evaluate(blocksOf(readFileSync(path, 'utf8')).join(''));
  expect(model.diagnostics).toEqual([]);
  expect(model.shown).toHaveLength(1);
});
