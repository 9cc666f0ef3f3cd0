/** The caller's handle on long work: it hears of progress and may stop the work. */
export interface Task {
  /**
   * Cheap enough to call thousands of times a second. Throws `Cancelled` when the work is no longer wanted.
   * @param stage what is being done, as a short phrase such as "Factoring"
   * @param fraction how much of that stage is done, from 0 to 1
   */
  step(stage: string, fraction: number): void;
}

export class Cancelled extends Error {
  constructor() {
    super('Cancelled.');
  }
}

/** For callers that neither watch nor cancel. */
export const UNWATCHED: Task = { step(): void {} };
