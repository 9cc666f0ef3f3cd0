import { Worker } from 'node:worker_threads';
import { InputError } from '../../src/numerics/input-error';
import { Cancelled } from '../../src/numerics/task';
import type { Progress } from '../../src/scene/messages';
import type { InputOf, JobName, OutputOf, Reply, Request, WorkerData } from './protocol';

/** A superseded job may run this long in all, so that a stream of quick edits still shows results. */
const GRACE_MS = 60;
/** A job that can wait gives way to another document's once it has run this long. */
const TURN_MS = 500;
/** A job that ignores the flag for this long is stopped by ending the worker. */
const PATIENCE_MS = 3000;

export interface JobOptions {
  /** The document that the job is about. */
  readonly document?: string;
  /**
   * Set for work that typing causes. A later job of the same name and document cancels it, and one of another document
   * puts it off, so that a slow file does not hold up the rest.
   */
  readonly background?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

interface Job extends JobOptions {
  readonly name: JobName;
  readonly makeInput: () => unknown;
  readonly resolve: (output: never) => void;
  readonly reject: (error: Error) => void;
}

interface Running {
  readonly job: Job;
  readonly since: number;
  readonly timers: NodeJS.Timeout[];
  /** Unless this is set, a job that stops at the flag was only put off. */
  cancelled?: boolean;
}

/** Runs jobs in a worker thread, one at a time. A worker that dies is replaced for the next job. */
export class WorkerClient {
  private readonly cancelFlag = new Int32Array(new SharedArrayBuffer(4));
  private worker?: Worker;
  private waiting: Job[] = [];
  private running?: Running;

  constructor(
    private readonly script: string,
    private readonly patienceMs = PATIENCE_MS,
  ) {}

  /**
   * Rejects with `Cancelled`, with an `InputError`, or with the fault. A job that finishes before it sees that it was
   * cancelled still resolves.
   * @param makeInput is called when the job starts, so a job that never does costs nothing
   */
  run<Name extends JobName>(
    name: Name,
    makeInput: () => InputOf<Name>,
    options: JobOptions = {},
  ): Promise<OutputOf<Name>> {
    return new Promise((resolve, reject) => {
      const { document, signal } = options;
      if (signal?.aborted) return reject(new Cancelled());
      const job: Job = { ...options, name, makeInput, resolve, reject };
      this.cancelWhere((other) => !!other.background && other.name === name && other.document === document, GRACE_MS);
      signal?.addEventListener('abort', () => this.cancelWhere((other) => other === job, 0), { once: true });
      const givesWay = (other: Job): boolean =>
        !!other.background && document !== undefined && other.document !== document;
      this.waiting = [...this.waiting.filter((other) => !givesWay(other)), job, ...this.waiting.filter(givesWay)];
      if (this.running && givesWay(this.running.job)) this.raiseFlag(this.running, TURN_MS);
      this.startNext();
    });
  }

  dispose(): void {
    this.cancelWhere(() => true, 0);
    this.abandonWorker(new Cancelled());
  }

  private cancelWhere(matches: (job: Job) => boolean, graceMs: number): void {
    for (const job of this.waiting.filter(matches)) job.reject(new Cancelled());
    this.waiting = this.waiting.filter((job) => !matches(job));
    if (!this.running || !matches(this.running.job)) return;
    this.running.cancelled = true;
    this.raiseFlag(this.running, graceMs);
    this.running.timers.push(setTimeout(() => this.abandonWorker(new Cancelled()), graceMs + this.patienceMs));
  }

  private raiseFlag({ since, timers }: Running, afterMs: number): void {
    timers.push(
      setTimeout(() => Atomics.store(this.cancelFlag, 0, 1), Math.max(0, since + afterMs - performance.now())),
    );
  }

  private startNext(): void {
    if (this.running) return;
    const job = this.waiting.shift();
    if (!job) return;
    this.running = { job, since: performance.now(), timers: [] };
    Atomics.store(this.cancelFlag, 0, 0);
    try {
      const request: Request = { name: job.name, input: job.makeInput() };
      (this.worker ??= this.startWorker()).postMessage(request);
    } catch (error) {
      this.finish((failed) => failed.reject(error as Error));
    }
  }

  private startWorker(): Worker {
    const workerData: WorkerData = { cancelFlag: this.cancelFlag };
    const worker = new Worker(this.script, { workerData });
    const died = (reason: string): void => {
      if (this.worker === worker) this.abandonWorker(new Error(`The worker stopped: ${reason}`));
    };
    worker.on('message', (reply: Reply) => this.worker === worker && this.receive(reply));
    worker.on('error', (error) => died(error.message));
    worker.on('exit', (status) => died(`it exited with status ${status}`));
    return worker;
  }

  private receive(reply: Reply): void {
    if (reply.type === 'progress') return this.running?.job.onProgress?.(reply.progress);
    const putOff = reply.type === 'cancelled' && !this.running?.cancelled;
    this.finish((job) => {
      if (putOff) this.waiting.push(job);
      else if (reply.type === 'done') job.resolve(reply.output as never);
      else if (reply.type === 'cancelled') job.reject(new Cancelled());
      else if (reply.type === 'refused') job.reject(new InputError(reply.code, reply.message));
      else job.reject(Object.assign(new Error(reply.message), { stack: reply.stack }));
    });
  }

  private abandonWorker(reason: Error): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.finish((job) => job.reject(reason));
  }

  private finish(settle: (job: Job) => void): void {
    if (!this.running) return;
    const { job, timers } = this.running;
    this.running = undefined;
    timers.forEach(clearTimeout);
    settle(job);
    // After the job's caller has seen the result, since that may change what the next job is given.
    setImmediate(() => this.startNext());
  }
}
