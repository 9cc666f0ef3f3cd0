import type { Task } from '../numerics/task';

export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean;
}

const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = '\r\x1b[K';

/** Where a command writes. As a `Task`, it shows long work on standard error, if that is a terminal. */
export class Terminal implements Task {
  private nextDraw = performance.now() + QUIET_MILLISECONDS;
  private drawn = false;

  constructor(
    private readonly stdout: Output,
    private readonly stderr: Output,
  ) {}

  step(stage: string, fraction: number): void {
    if (!this.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MILLISECONDS;
    this.drawn = true;
    this.stderr.write(`${ERASE_LINE}${stage} ${Math.floor(100 * fraction)}%`);
  }

  clearProgress(): void {
    if (this.drawn) this.stderr.write(ERASE_LINE);
    this.drawn = false;
  }

  /** A line of the result. */
  print(line: string): void {
    this.clearProgress();
    this.stdout.write(`${line}\n`);
  }

  /** A line about the work, which stays out of a pipe. */
  tell(line: string): void {
    this.clearProgress();
    this.stderr.write(`${line}\n`);
  }
}

export const EXIT = { done: 0, badInput: 1, badUsage: 2 } as const;

/** The command line itself is wrong, whatever the files hold. */
export class UsageError extends Error {}
