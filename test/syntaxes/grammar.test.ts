import { readFileSync } from 'node:fs';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { expect, it } from 'vitest';
import { CAGE_KEYWORDS } from '../../src/language/syntax';
import { BOX, boxWith, faults } from '../language/support';

const json = (name) => JSON.parse(readFileSync(`syntaxes/${name}.json`, 'utf8'));

await oniguruma.loadWASM(readFileSync('node_modules/vscode-oniguruma/release/onig.wasm'));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => json('cage.tmLanguage'),
});
const grammar = await registry.loadGrammar('source.cage');

/** The innermost scope of the last token with that text, as VS Code's own engine sees it. */
function scopeOf(text, wanted) {
  let state = textmate.INITIAL;
  let scope;
  for (const line of text.split('\n')) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    scope =
      tokens.findLast(({ startIndex, endIndex }) => line.slice(startIndex, endIndex) === wanted)?.scopes.at(-1) ??
      scope;
  }
  return scope;
}

it.each([
  [BOX, 'box', 'entity.name.type'],
  ['vertex a (0, 0, 0) # as in a hover', 'vertex', 'keyword.other'],
  [BOX, 'lid', 'string.unquoted.group'],
  [boxWith('crease a face sharpness 2'), 'face', 'variable.other.property'],
  [boxWith('crease a b sharpness sqrt(2)'), 'sqrt', 'entity.name.function'],
  [boxWith('face a b c as top # note'), '# note', 'comment.line.number-sign'],
  [boxWith('scheme loop'), 'loop', 'variable.other.enummember'],
  ['cage open {\n  vertex a (0, 0, 0)\nlet größe = 1', 'größe', 'variable.other.definition'],
  ['param h = 1 in 0.5..3', '3', 'constant.numeric'],
  ['let x = fit(scan, cage: tub)', 'cage', 'variable.parameter'],
  ['let x = [pin for pin in pins]', 'pins', 'variable.other'],
  ['let x = import("a#b")', 'a#b', 'string.quoted.double'],
])('colours %#: $1', (text, token, scope) => expect(scopeOf(text, token)).toBe(`${scope}.cage`));

it.each(CAGE_KEYWORDS)('knows the keyword %s', (keyword) => {
  expect(scopeOf(`cage c {\n  ${keyword} a`, keyword)).toMatch(/^keyword/);
});

it.each(Object.entries(json('snippets')))('has a snippet "%s" that works as inserted', (_, { body }) => {
  const text = [body]
    .flat()
    .join('\n')
    .replace(/\$\{\d[:|]([^,|}]*)[^}]*\}|\$0/g, '$1');
  const file = text.startsWith('cage') ? text : BOX + text;
  const found = faults(file, { 'model.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3' });
  expect(found).toEqual([]);
});
