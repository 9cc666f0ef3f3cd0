import { Command, Option } from 'commander';
import { existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileLines } from '../../src/formats/cage-text';
import { defaultLevel } from '../../src/subdivision/tessellator';
import { measureFitting, measureTolerances } from './accuracy';
import { cageFiles, generatedCage, readCage } from './cages';
import { measureCombined } from './combined';
import { measureCurves } from './curves';
import { benchmarkLab } from './lab';
import { benchmarkLanguage } from './language';
import { measureLofting } from './lofting';
import { measurePreview } from './preview';
import { measureReading } from './reading';
import { measureScans } from './scans';
import { measureSchemes } from './schemes';
import { benchmarkServices } from './services';
import { compareSpeed, measureScaling } from './speed';
import { table } from './timing';

/** The cases of docs/performance.md, used when the folders hold them. */
const SPEED_CASES = [
  ['catmark_car', 2],
  ['catmark_car', 4],
  ['catmark_rook', 4],
  ['loop_icos_semisharp', 6],
];
const MODELS = ['catmark_car', 'catmark_rook', 'spot_control_mesh'];
const REFERENCE_FOLDERS = ['../shared/data/opensubdiv', '../shared/data/scans'];

const PARTS = [
  'speed',
  'growth',
  'editing',
  'tolerance',
  'fitting',
  'scans',
  'curves',
  'lofting',
  'schemes',
  'lab',
  'reading',
];

async function main(given, { only = PARTS, level, all, three }) {
  const folders = given.length > 0 ? given : REFERENCE_FOLDERS.filter((folder) => existsSync(folder));
  const files = new Map(folders.flatMap((folder) => [...cageFiles(folder)]));
  const isStandard = !all && SPEED_CASES.every(([name]) => files.has(name));
  const load = (name) => ({ name, cage: readCage(files.get(name)) });
  const found = (isStandard ? MODELS.filter((name) => files.has(name)) : [...files.keys()]).map(load);
  const models = found.length > 0 ? found : [{ name: 'generated, 1,500 faces', cage: generatedCage(60, 25) }];

  console.log(`Node ${process.version}, ${cpus()[0].model.trim()}, ${cpus().length} cores`);
  if (only.includes('speed')) {
    const cases = isStandard
      ? SPEED_CASES.map(([name, steps]) => ({ ...load(name), level: steps }))
      : models.map((model) => ({ ...model, level: Math.max(1, defaultLevel(model.cage, 1_000_000)) }));
    const large = { name: 'generated, 100,000 faces', cage: generatedCage(400, 250), level: 2 };
    compareSpeed([...cases.map((one) => ({ ...one, level: level ?? one.level })), large], { three });
  }
  if (only.includes('growth')) await measureScaling();
  if (only.includes('editing')) await measureEditing(models[0]);
  if (only.includes('tolerance')) measureTolerances(models);
  if (only.includes('fitting')) measureFitting(models);
  if (only.includes('scans')) await measureScans(folders);
  if (only.includes('curves')) measureCurves();
  if (only.includes('lofting')) {
    measureLofting();
    measureCombined();
  }
  if (only.includes('schemes')) measureSchemes(models.at(-1));
  if (only.includes('lab')) benchmarkLab();
  if (only.includes('reading')) measureReading();
}

async function measureEditing({ name, cage }) {
  const file = '.cache/bench/edited.cage';
  const text = [...fileLines([{ name: 'edited', shape: cage }])].join('\n');
  writeFileSync(file, text);
  const preview = await measurePreview(file);
  const language = benchmarkLanguage(text);
  const row = table(`Editing ${name}`, ['Measure', 'Figure']);
  row('Default level', preview.level);
  row('Keystroke to scene posted, median (ms)', preview.keystrokeMs.median);
  row('The same, 95th percentile (ms)', preview.keystrokeMs.p95);
  row('Of that, evaluating the text (ms)', language.moveVertexMs);
  row('The whole scene (kB)', preview.sceneBytes / 1e3);
  row('Sent for one moved vertex (kB)', preview.updateBytes / 1e3);
  row('Memory before 500 edits (MB)', preview.memoryBytes.before / 1e6);
  row('Memory after them (MB)', preview.memoryBytes.after / 1e6);
  row('Reading 10,000 generated faces (ms)', language.parse10kFacesMs);
  row('Reading 100,000 (ms)', language.parse100kFacesMs);
  row('Reading 10,000 as the first thing a process does (ms)', language.first10kFacesMs);
  row('The same for 100,000 (ms)', language.first100kFacesMs);
  const answerRow = table('Answers just after an edit, in 10,000 faces', ['Question', 'Median (ms)', 'Worst (ms)']);
  for (const [question, { medianMs, worstMs }] of Object.entries(await benchmarkServices())) {
    answerRow(question, medianMs, worstMs);
  }
}

new Command('npm run bench --')
  .argument('[folders...]', 'folders of .obj and .cage files')
  .addOption(new Option('--only <parts...>', 'the parts to run').choices(PARTS))
  .option('--all', 'use every cage in the folders, even if they hold the standard cases')
  .option('--level <steps>', "the level for the folders' cages", Number)
  .option('--no-three', 'leave out three-subdivide, which is slow')
  .action(main)
  .parseAsync()
  .catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
