import type { Diagnostic, Model } from '../language/model';
import type { Problem } from './messages';

type Shown = Model['shown'];

/** Chooses what to draw of a file that is being typed: its own shapes, or the last ones that no error had harmed. */
export class LastGood {
  private good: Shown = [];

  choose(model: Model, text: string): { shown: Shown; problem?: Problem } {
    const errors = model.diagnostics.filter(({ severity }) => severity === 'error');
    const faults = errors.filter((error) => !isMissedTarget(error, model));
    const unharmed = faults.length === 0 || showsWhole(model, this.good);
    if (unharmed) this.good = model.shown;
    const stale = !unharmed && this.good.length > 0;
    const shown = stale ? this.good : model.shown;
    if (errors.length === 0) return { shown };
    const { message, start } = faults[0] ?? errors[0];
    return { shown, problem: { message, line: lineAt(text, start), others: errors.length - 1, stale } };
  }
}

/** An operation that missed its tolerance still gives a shape, and the user wants to see it. */
function isMissedTarget({ start }: Diagnostic, model: Model): boolean {
  return model.definitions.some(
    ({ span, shape, report }) => shape && report && span.start <= start && start < span.end,
  );
}

/** True when the model still shows all the earlier shapes, and none has lost a line to an error. */
function showsWhole({ shown, definitions }: Model, earlier: Shown): boolean {
  const names = new Set(shown.map(({ name }) => name));
  // A shown expression has no definition to ask, and may use any of them.
  const showsExpression = shown.some((item) => !definitions.some(({ name }) => name === item.name));
  const damaged = definitions.some(({ name, incomplete }) => incomplete && (showsExpression || names.has(name)));
  return !damaged && earlier.every(({ name }) => names.has(name));
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
