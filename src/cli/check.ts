import {
  type InputOptions,
  assertParameters,
  findingLine,
  findingOfError,
  hasError,
  readInput,
  shapesOf,
} from './input';
import { EXIT, type Terminal } from './terminal';

export function check(files: readonly string[], options: InputOptions, terminal: Terminal): number {
  let status: number = EXIT.done;
  for (const file of files) {
    const { model, findings } = readInput(file, options, terminal);
    if (model && !hasError(findings)) {
      assertParameters(file, model, options);
      try {
        // A file need not show anything, but what it shows must suit the scheme asked for.
        if (model.shown.length > 0) shapesOf(model, options, (remark) => findings.push(remark));
      } catch (error) {
        findings.push(findingOfError(error));
      }
    }
    for (const finding of findings) terminal.print(findingLine(file, finding));
    if (hasError(findings)) status = EXIT.badInput;
  }
  return status;
}
