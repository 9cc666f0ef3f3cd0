import * as vscode from 'vscode';
import type { Action, Operation, OperationParameter } from '../../src/operations/table';
import {
  answered,
  applyProposal,
  chooseShape,
  listShapes,
  requireSubject,
  type Services,
  type Subject,
} from './context';

/** What a key binding or another extension may pass instead of being asked. Options are .cage expressions. */
interface Arguments {
  readonly target?: string;
  readonly options?: Readonly<Record<string, string | number>>;
}

/** Applies an operation of the table to the shape at the cursor. */
export async function operate(
  services: Services,
  operation: Operation,
  action: Action,
  given: Arguments = {},
): Promise<void> {
  const subject = await requireSubject(services);
  const target = given.target ?? (await targetOf(services, subject, action.title));
  const options = Object.fromEntries(Object.entries(given.options ?? {}).map(([name, value]) => [name, String(value)]));
  for (const name of action.ask) {
    const parameter = operation.parameters.find((candidate) => candidate.name === name)!;
    options[name] ??= await askFor(parameter, `${action.title} (${target})`);
  }
  const request = { source: subject.source, target, operation: operation.name, options };
  await applyProposal(subject, await services.engine.withProgress(action.title, 'operate', request));
}

async function targetOf(services: Services, subject: Subject, title: string): Promise<string> {
  const shapes = await listShapes(services, subject);
  return (shapes.find(({ atCursor }) => atCursor) ?? (await chooseShape(shapes, title))).name;
}

/** The answer, as .cage text. */
export async function askFor(parameter: OperationParameter, title: string): Promise<string> {
  const { name, doc, choices, type } = parameter;
  if (choices) {
    const items = choices
      .map((choice) => ({
        label: choice.name,
        detail: choice.description,
        isDefault: choice.name === parameter.default,
      }))
      .map((item) => ({ ...item, description: item.isDefault ? 'default' : undefined }))
      .sort((a, b) => Number(b.isDefault) - Number(a.isDefault));
    return answered(await vscode.window.showQuickPick(items, { title, placeHolder: `${name}: ${doc}` })).label;
  }
  const value = String(parameter.default ?? '');
  const validateInput = (text: string): string | undefined => objectionTo(text, parameter);
  const text = answered(await vscode.window.showInputBox({ title, prompt: `${name}: ${doc}`, value, validateInput }));
  return type === 'string' ? JSON.stringify(text) : text.trim();
}

/** Anything but a plain number is an expression, which the evaluator judges. */
function objectionTo(text: string, { type, min = -Infinity, max = Infinity }: OperationParameter): string | undefined {
  if (text.trim() === '') return 'Enter a value.';
  const value = Number(text);
  if (Number.isNaN(value) || (type !== 'integer' && type !== 'number')) return undefined;
  if (type === 'integer' && !Number.isInteger(value)) return 'Enter a whole number.';
  if (value < min) return `Enter at least ${min}.`;
  return value > max ? `Enter at most ${max}.` : undefined;
}
