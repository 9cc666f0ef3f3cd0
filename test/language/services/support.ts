import { expect } from 'vitest';
import { EditorService } from '../../../src/language/services/editor-service';
import { InputError } from '../../../src/numerics/input-error';
import { evaluate, workspace } from '../support';

/** Has the service hear the results of the text, as it does from the evaluator. */
export function teach(service, text, files?) {
  const results = [];
  workspace(files).evaluate(text, { task: { step() {}, onResult: (_, result) => results.push(result) } });
  service.learn(text, results);
}

/** A service for a text in which `|` marks the cursor. */
export function at(marked, { evaluated = true, listFolder = undefined, files = undefined } = {}) {
  const text = marked.replace('|', '');
  const service = new EditorService(listFolder).update(text);
  if (evaluated) teach(service, text, files);
  return { service, text, offset: marked.indexOf('|') };
}

/** What a file means: its shapes without their names, and its faults. */
export function meaningOf(text) {
  const { definitions, diagnostics } = evaluate(text);
  const shapes = definitions.map(
    ({ shape }) => shape && { ...shape, vertexNames: [], groups: [...shape.groups.values()] },
  );
  return { shapes, faults: diagnostics.map(({ code }) => code) };
}

/** Asks every question at the cursor. No answer may throw or point outside the text, and no edits may overlap. */
export function expectAnswersInPlace(service, text, cursor, diagnostics) {
  const inOrder = (spans) => {
    let offset = 0;
    for (const { start, end } of spans) {
      if (!(offset <= start && start <= end && end <= text.length)) expect.fail(`Out of place: ${start} to ${end}.`);
      offset = end;
    }
  };
  service.signatureHelp(cursor);
  const { span } = service.complete(cursor);
  if (span.start > cursor || span.end < cursor) expect.fail('The word to complete is not at the cursor.');
  const spans = [span, service.hover(cursor)?.span, service.definition(cursor)?.span, ...service.folds()];
  for (const each of spans) if (each) inOrder([each]);
  inOrder(service.outline().map(({ span }) => span));
  for (const list of [service.references(cursor), service.colours(), service.format().edits]) inOrder(list);
  for (const { edits } of service.quickFixes({ start: 0, end: text.length }, diagnostics)) inOrder(edits);
  try {
    inOrder(service.rename(cursor, 'renamed'));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
