import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { VERTEX_KINDS } from '../analysis/smoothness/site';
import { parseDecimal } from '../formats/text';
import { SCHEME_NAMES } from '../mesh/cage';
import { parseScheme, type SchemeText } from '../mesh/scheme-options';
import { InputError } from '../numerics/input-error';
import type { OperationParameter } from '../operations/table';
import { analyze, parseMask, parseValences } from './analyze';
import { check } from './check';
import { type Location, evaluateAt } from './eval';
import { fit, FIT_PARAMETERS } from './fit';
import { format } from './format';
import { info } from './info';
import { EXIT, type Output, Terminal, UsageError } from './terminal';
import { build, convert } from './write';

const SCHEME_HELP =
  "use this scheme instead of the file's, perhaps with options as in 'loop(alpha: 0.5)': " + SCHEME_NAMES.join(', ');

/** Runs the `cage` command and gives its exit status. */
export async function run(args: readonly string[], stdout: Output, stderr: Output): Promise<number> {
  const terminal = new Terminal(stdout, stderr);
  let status: number = EXIT.done;
  const action =
    <Files, Options>(command: (files: Files, options: Options, terminal: Terminal) => number | Promise<number>) =>
    async (files: Files, options: Options): Promise<void> => {
      try {
        status = await command(files, options, terminal);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        terminal.tell(`${files ?? 'cage'}: error: ${error.message} [${error.code}]`);
        status = EXIT.badInput;
      }
    };

  const program = new Command('cage')
    .description('Smooth shapes as text: check, tessellate, convert, fit, measure and analyse subdivision cages.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('(add --help for usage)')
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) });
  const reading = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .option('--scheme <scheme>', SCHEME_HELP, parseSchemeText)
      .option('--set <name=value>', 'give a param another value; may be repeated', addSetting);
  const picking = (usage: string, description: string): Command =>
    reading(usage, description).option('--name <name>', 'the definition to use (default: what is shown)');

  reading('check <files...>', 'report errors and warnings').action(action(check));
  picking('build <file>', 'write the limit surface as a mesh')
    .requiredOption('-o, --output <file>', 'the file to write; its extension gives the format')
    .option('--level <steps>', 'uniform steps (default: by a budget of triangles)', parseLevel)
    .addOption(
      new Option('--tolerance <distance>', 'tessellate adaptively, to within this distance in model units')
        .argParser(parseTolerance)
        .conflicts(['level', 'refined']),
    )
    .addOption(
      new Option('--flatness <fraction>', 'tessellate adaptively, to within this fraction of the size of each cell')
        .argParser(parseTolerance)
        .conflicts(['level', 'refined', 'tolerance']),
    )
    .option('--refined', 'write the refined control points instead of the limit surface')
    .action(action(build));
  picking('convert <file>', 'write the control cage itself, with its tags')
    .requiredOption('-o, --output <file>', 'the file to write; its extension gives the format')
    .action(action(convert));
  const fitting = program
    .command('fit <file>')
    .description('turn a scan into a small cage')
    .requiredOption('-o, --output <file>', 'the file to write: .cage, or another format of convert')
    .option('--name <name>', 'the mesh or definition to use (default: all meshes, or what is shown)')
    .option('--set <name=value>', 'give a param another value; may be repeated', addSetting)
    .action(action(fit));
  for (const parameter of FIT_PARAMETERS) fitting.addOption(optionFor(parameter));
  picking('eval <file>', 'print position, derivatives, normal and curvature at a point')
    .requiredOption('--at <face,u,v>', 'a face by number (from 0) or name, or FACE:CORNER, then u and v', parseLocation)
    .option('--json', 'print JSON')
    .action(action(evaluateAt));
  picking('info <file>', 'print counts, valences, creases, area, volume and measured errors')
    .option('--tolerance <distance>', 'for the subdivision depths (default: 1/1000 of the diagonal)', parseTolerance)
    .option('--json', 'print JSON')
    .action(action(info));
  const ofFile = ['vertex', 'face', 'name', 'set'];
  picking('analyze [file]', "tell how smooth a scheme, a cage's vertices or a mask are")
    .alias('analyse')
    .addOption(new Option('--vertex <vertex>', 'of the file, by name or number (from 0)').conflicts('face'))
    .option('--face <face>', 'of the file, by name or number: the centre of a face that is not a quad')
    .addOption(
      new Option('--valence <n>', 'without a file: the number of edges, or a range such as 3..12')
        .argParser(parseValences)
        .conflicts(ofFile),
    )
    .addOption(new Option('--kind <kind>', 'with --valence (default: smooth)').choices(VERTEX_KINDS).conflicts(ofFile))
    .addOption(
      new Option('--mask <weights>', "test a mask of your own, such as '1 4 6 4 1'; a semicolon ends a row")
        .argParser(parseMask)
        .conflicts([...ofFile, 'scheme', 'valence', 'kind', 'plot', 'map']),
    )
    .option('--plot <file>', 'write the spectrum as SVG')
    .option('--map <file>', 'write the characteristic map as SVG')
    .option('--json', 'print JSON')
    .action(action(analyze));
  program
    .command('format <files...>')
    .description('format .cage files in place, and list those that changed')
    .option('--check', 'change nothing, and fail if a file would change')
    .action(action(format));

  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badUsage;
    if (!(error instanceof UsageError)) throw error;
    terminal.tell(`error: ${error.message}`);
    return EXIT.badUsage;
  } finally {
    terminal.clearProgress();
  }
}

function optionFor({ name, type, doc, choices, min = -Infinity, max = Infinity }: OperationParameter): Option {
  const option = new Option(`--${name} <${choices ? name : 'number'}>`, doc.replaceAll('`', ''));
  if (choices) return option.choices(choices.map((choice) => choice.name));
  if (name === 'tolerance') return option.argParser(parseTolerance);
  return option.argParser((text) => {
    const value = parseDecimal(text) ?? NaN;
    if (value >= min && value <= max && (type !== 'integer' || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${type === 'integer' ? 'whole ' : ''}number from ${min} to ${max}.`);
  });
}

function parseSchemeText(text: string): SchemeText {
  try {
    parseScheme(text);
    return text as SchemeText;
  } catch (error) {
    throw error instanceof InputError ? new InvalidArgumentError(error.message) : error;
  }
}

function parseLevel(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number from 0 up.');
  return Number(text);
}

function parseTolerance(text: string): number {
  const value = parseDecimal(text);
  if (value === undefined || value <= 0) throw new InvalidArgumentError('Give a number above 0, such as 0.001.');
  return value;
}

function addSetting(text: string, settings: ReadonlyMap<string, number> = new Map()): Map<string, number> {
  const [, name, number = ''] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  const value = parseDecimal(number.trim());
  if (value === undefined) throw new InvalidArgumentError('Give a name and a number, such as height=1.5.');
  return new Map(settings).set(name.trim().normalize(), value);
}

function parseLocation(text: string, earlier: Location | undefined): Location {
  if (earlier) throw new InvalidArgumentError('Give one location.');
  const [, face, ...numbers] = /^(.+),([^,]+),([^,]+)$/.exec(text) ?? [];
  const [u, v] = numbers.map((number) => parseDecimal(number.trim()));
  if (u === undefined || v === undefined) throw new InvalidArgumentError('Give FACE,U,V, such as 0,0.5,0.5.');
  return { face: face.trim(), u, v };
}
