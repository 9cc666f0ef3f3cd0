import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import {
  type Export,
  type SurfaceOptions,
  assertWithinTolerance,
  exportControlData,
  exportSurface,
  writerFor,
} from '../formats/export';
import { splitFileName } from '../formats/names';
import type { InputError } from '../numerics/input-error';
import { realPathOr, writeInSteps } from './files';
import { type InputOptions, readShapes } from './input';
import { EXIT, type Terminal, UsageError } from './terminal';

export interface WriteOptions extends InputOptions {
  readonly output: string;
}

export async function build(
  file: string,
  options: WriteOptions & SurfaceOptions & { flatness?: number },
  terminal: Terminal,
): Promise<number> {
  const { output, level, flatness, tolerance = flatness, refined } = options;
  const relative = flatness !== undefined;
  const extension = outputExtension(file, output, 'surface');
  const shapes = readShapes(file, options, terminal);
  if (!shapes) return EXIT.badInput;
  const result = exportSurface(shapes, extension, { level, tolerance, relative, refined, task: terminal });
  assertWithinTolerance(result, { tolerance });
  const basis = `${relative ? ' of a cell' : ''}${result.estimated ? ' (estimated from samples)' : ''}`;
  if (result.maxError !== undefined) terminal.tell(`Largest error: ${Number(result.maxError.toPrecision(3))}${basis}`);
  return save(output, result, terminal);
}

export async function convert(file: string, options: WriteOptions, terminal: Terminal): Promise<number> {
  const extension = outputExtension(file, options.output, 'cage');
  const shapes = readShapes(file, options, terminal);
  if (!shapes) return EXIT.badInput;
  return save(options.output, exportControlData(shapes, extension, { task: terminal }), terminal);
}

/** Checked before the work, which may be long. */
export function outputExtension(file: string, output: string, content: 'surface' | 'cage'): string {
  if (realPathOr(file) === realPathOr(output)) throw new UsageError(`The output would replace the input, ${file}.`);
  const { extension } = splitFileName(output);
  try {
    writerFor(extension, content);
  } catch (error) {
    throw new UsageError((error as InputError).message);
  }
  return extension;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Signals are held back only here, where dying at once would leave a draft file behind. */
export async function save(output: string, { chunks, warnings }: Export, terminal: Terminal): Promise<number> {
  let status: number = EXIT.done;
  const interrupt = (signal: NodeJS.Signals): void => void (status = 128 + constants.signals[signal]);
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const steps = writeInSteps(output, chunks);
    while (status === EXIT.done && !steps.next().done) await setImmediate();
    steps.return();
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
  if (status === EXIT.done) for (const warning of warnings) terminal.tell(`${output}: warning: ${warning}`);
  return status;
}
