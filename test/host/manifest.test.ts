import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { IMPORT_FORMATS } from '../../src/formats/import';
import { OPERATIONS } from '../../src/operations/table';

const { commands, menus, languages, grammars, snippets, configuration, walkthroughs } = manifest.contributes;
const OWN_COMMANDS = [
  'cage.openPreviewToSide',
  'cage.bake',
  'cage.export',
  'cage.import',
  'cage.importResource',
  'cage.cancel',
  'cage.newFile',
  'cage.openTutorial',
  'cage.setSharpness',
  'cage.savePng',
];

test("package.json lists exactly the table's actions", () => {
  const actions = OPERATIONS.flatMap(({ action }) =>
    action ? [{ command: action.command, title: action.title, category: 'Cage' }] : [],
  );
  expect(new Set(commands.filter(({ command }) => !OWN_COMMANDS.includes(command)))).toEqual(new Set(actions));
  expect(menus.commandPalette.map(({ command }) => command)).toEqual(
    expect.arrayContaining(actions.map(({ command }) => command)),
  );
});

test('an action asks only for parameters that its operation has', () => {
  for (const { action, parameters } of OPERATIONS) {
    expect(parameters.map(({ name }) => name)).toEqual(expect.arrayContaining([...(action?.ask ?? [])]));
  }
});

test('the Explorer offers to import every format', () => {
  const { when } = menus['explorer/context'].find(({ command }) => command === 'cage.importResource');
  expect(/\((.*)\)/.exec(when)[1].split('|')).toEqual(IMPORT_FORMATS.map(({ extension }) => extension));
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
