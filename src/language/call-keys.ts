import type { Call } from './syntax';

/** Gives the `key` of each `CallResult` of one statement: its name, a count for calls that run again, and the call. */
export class CallKeys {
  private readonly runs = new Map<string, number>();

  /** @param owner the name of the definition; none for an item of `show` */
  constructor(
    private readonly text: string,
    private readonly owner = '',
  ) {}

  next(call: Call): string {
    const written = this.text.slice(call.start, call.end);
    const run = this.runs.get(written) ?? 0;
    this.runs.set(written, run + 1);
    return `${this.owner} ${run} ${written}`;
  }
}

/** The call as it was written. */
export function callTextOf(key: string): string {
  return key.slice(key.indexOf(' ', key.indexOf(' ') + 1) + 1);
}
