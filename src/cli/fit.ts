import { exportControlData } from '../formats/export';
import { scanSchemeOf } from '../formats/import';
import { chunksOf } from '../formats/text';
import { onlyShape } from '../language/choice';
import { fittedScanText } from '../language/fitted-scan';
import { InputError } from '../numerics/input-error';
import { actionNamed, type OperationParameter } from '../operations/table';
import { readShapes } from './input';
import { EXIT, type Terminal } from './terminal';
import { outputExtension, save, type WriteOptions } from './write';

const FIT = actionNamed('cage.fit.newCage').operation;

/** The parameters of `fit` that are options of the command too. */
export const FIT_PARAMETERS: readonly OperationParameter[] = FIT.parameters.filter(({ type }) =>
  ['integer', 'number', 'option'].includes(type),
);

/** Makes a small cage for a scan. `scheme` is that of the result. */
export async function fit(
  file: string,
  options: WriteOptions & Record<string, unknown>,
  terminal: Terminal,
): Promise<number> {
  const { output, name, set, surface } = options;
  const extension = outputExtension(file, output, 'cage');
  const shapes = readShapes(
    file,
    { name, set, scheme: surface ? undefined : scanSchemeOf(file), joined: true },
    terminal,
  );
  if (!shapes) return EXIT.badInput;
  const { name: scanName, shape: target } = onlyShape(shapes, 'Choose one with --name.');
  if (target.kind !== 'cage') {
    const advice = target.kind === 'points' ? 'fit(cloud, cage: ...)' : 'reconstruct(...)';
    throw new InputError('no-faces', `A new cage needs a mesh. For this, write ${advice} in a .cage file.`);
  }
  const args = Object.fromEntries(FIT_PARAMETERS.map((each) => [each.name, options[each.name] ?? each.default]));
  const { shape, report, remarks = [] } = FIT.call({ ...args, target }, { task: terminal, load: noFiles });
  for (const { severity, message, code } of remarks) terminal.tell(`${file}: ${severity}: ${message} [${code}]`);
  if (remarks.some(({ severity }) => severity === 'error')) return EXIT.badInput;
  terminal.tell(report!.summary);
  const result =
    extension === 'cage'
      ? { chunks: chunksOf([fittedScanText(shape, report!, file).trimEnd()]), warnings: [] }
      : exportControlData(shape, extension, { name: scanName, task: terminal });
  return save(output, result, terminal);
}

function noFiles(): never {
  throw new Error('Fitting reads no files.');
}
