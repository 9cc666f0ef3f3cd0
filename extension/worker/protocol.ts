import type { Progress } from '../../src/scene/messages';
import type { EditorJobs } from '../language/editor-jobs';
import type { Jobs } from './jobs';

/** Every worker can do them all, but the editor's go to a worker of their own. */
type AllJobs = Pick<Jobs, keyof Jobs> & Pick<EditorJobs, keyof EditorJobs>;

export type JobName = keyof AllJobs;
export type InputOf<Name extends JobName> = Parameters<AllJobs[Name]>[0];
export type OutputOf<Name extends JobName> = Awaited<ReturnType<AllJobs[Name]>>;

export interface WorkerData {
  /** One shared flag. The host raises it to stop the running job, which cannot hear messages. */
  readonly cancelFlag: Int32Array;
}

export interface Request {
  readonly name: JobName;
  readonly input: unknown;
}

export type Reply =
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'done'; readonly output: unknown }
  | { readonly type: 'cancelled' }
  | { readonly type: 'refused'; readonly code: string; readonly message: string }
  | { readonly type: 'failed'; readonly message: string; readonly stack?: string };
