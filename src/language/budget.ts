import { counted } from '../formats/notice';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { ALREADY_REPORTED } from './diagnostics';
import { LANGUAGE_LIMITS } from './limits';
import type { Meter } from './values';

/** What each line may still spend once the file's steps are gone, so that the cheap ones go on working. */
const GRACE = 1000;

/** The work left to one evaluation, imports included. Cached results count too, so a file's fate never varies. */
export class Budget implements Meter {
  private steps = 0;
  private allowed: number = LANGUAGE_LIMITS.steps;
  private nextReport = 0;
  private operations = 0;
  private faces = 0;
  private readonly exceeded = new Set<string>();

  constructor(readonly task: Task) {}

  startLine(): void {
    if (this.exceeded.has('steps')) this.allowed = this.steps + GRACE;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > this.allowed) throw this.refusal('steps', 'take', 'step');
    if (this.steps < this.nextReport) return;
    this.nextReport = this.steps + 50_000;
    this.task.step('Evaluating', Math.min(1, this.steps / LANGUAGE_LIMITS.steps));
  }

  startOperation(): void {
    if (++this.operations > LANGUAGE_LIMITS.operations) throw this.refusal('operations', 'call', 'operation');
    if (this.faces > LANGUAGE_LIMITS.faces) throw this.refusal('faces', 'compute', 'face');
  }

  addFaces(count: number): void {
    this.faces += count;
  }

  private refusal(limit: 'steps' | 'operations' | 'faces', verb: string, unit: string): Error {
    if (this.exceeded.has(limit)) return ALREADY_REPORTED;
    this.exceeded.add(limit);
    return new InputError('too-much-work', `A file may ${verb} ${counted(LANGUAGE_LIMITS[limit], unit)} at most.`);
  }
}

/** Call before making a list or a string. */
export function assertLength(length: number): void {
  if (length <= LANGUAGE_LIMITS.length) return;
  throw new InputError('too-large', `A list or string may have ${counted(LANGUAGE_LIMITS.length, 'item')} at most.`);
}
