import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { IMPORT_FORMATS } from '../../src/formats/import';
import { ACTIONS } from '../../src/operations/table';

const { commands, menus, languages, grammars, snippets, configuration, walkthroughs } = manifest.contributes;
const OWN_COMMANDS = [
  'cage.openPreviewToSide',
  'cage.analyseVertex',
  'cage.bake',
  'cage.export',
  'cage.import',
  'cage.importResource',
  'cage.fit.scanToFile',
  'cage.cancel',
  'cage.newFile',
  'cage.openTutorial',
  'cage.setSharpness',
  'cage.savePng',
];

test("package.json lists exactly the table's actions", () => {
  const actions = ACTIONS.map(({ action }) => ({ command: action.command, title: action.title, category: 'Cage' }));
  expect(new Set(commands.filter(({ command }) => !OWN_COMMANDS.includes(command)))).toEqual(new Set(actions));
  expect(menus.commandPalette.map(({ command }) => command)).toEqual(
    expect.arrayContaining(actions.map(({ command }) => command)),
  );
});

test('an action asks only for parameters that its operation has', () => {
  for (const { action, operation } of ACTIONS) {
    const named = [action.on ?? [], ...action.ask, Object.keys(action.suggest ?? {})].flat();
    expect(operation.parameters.map(({ name }) => name)).toEqual(expect.arrayContaining(named));
  }
});

test.each([
  ['cage.importResource', []],
  ['cage.fit.scanToFile', ['xyz', 'csv']],
])('the Explorer offers %s for the formats that it can use', (name, lacking) => {
  const { when } = menus['explorer/context'].find(({ command }) => command === name);
  expect(/\((.*)\)/.exec(when)[1].split('|')).toEqual(
    IMPORT_FORMATS.map(({ extension }) => extension).filter((extension) => !lacking.includes(extension)),
  );
});

test('the files that package.json names exist', () => {
  const paths = [
    languages[0].configuration,
    grammars[0].path,
    snippets[0].path,
    ...walkthroughs[0].steps.map(({ media }) => media.image ?? media.markdown),
  ];
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
  expect(JSON.parse(readFileSync(grammars[0].path, 'utf8')).scopeName).toBe(grammars[0].scopeName);
});

test('the walkthrough refers only to commands that exist', () => {
  const named = JSON.stringify(walkthroughs).match(/(?<=[cC]ommand:)[\w.]+/g);
  expect(commands.map(({ command }) => command)).toEqual(expect.arrayContaining(named));
});

test('the manual names every command and setting', () => {
  const manual = readFileSync('docs/commands.md', 'utf8');
  const names = [...commands.map(({ command }) => command), ...Object.keys(configuration.properties)];
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
