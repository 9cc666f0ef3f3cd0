import type { BufferChanges } from './changes';
import type { HostEditing, ViewerEditing } from './editing';
import type { Comparison, Detail, Extras, ListedShape, SceneSummary, ShapeFacts, UpAxis, Visibility } from './scene';

export interface ShapeUpdate extends ShapeFacts {
  /** Against the shape of this name in the update before. */
  readonly changes: BufferChanges;
}

export interface Problem {
  readonly message: string;
  /** Counted from 1. */
  readonly line?: number;
  /** How many more errors the file has. */
  readonly others: number;
  /** True when the shapes are those of an earlier text. */
  readonly stale: boolean;
}

export interface SceneUpdate {
  /** Every shape of the scene. One that is not listed is gone. */
  readonly shapes: readonly ShapeUpdate[];
  /** Every shape that the file has, visible or not. */
  readonly listed: readonly ListedShape[];
  readonly summary: SceneSummary;
  readonly problem?: Problem;
}

export interface Progress {
  readonly stage: string;
  readonly fraction: number;
}

/** The viewer's settings that decide what the worker makes. */
export interface SceneWish {
  readonly detail: Detail;
  readonly extras?: Extras;
  readonly visibility?: Visibility;
  readonly comparison?: Comparison;
}

export interface DeviationWish {
  /** For a cage with so many extraordinary vertices that their marks would cover the colours. */
  readonly hideValences?: boolean;
}

export type HostMessage =
  | HostEditing
  | { readonly type: 'source'; readonly uri: string }
  | { readonly type: 'scene'; readonly update: SceneUpdate; readonly upAxis: UpAxis }
  /** A fit has been made, and the user wants to see how good it is. */
  | ({ readonly type: 'showDeviation' } & DeviationWish)
  /** Asks for a `picture`. */
  | { readonly type: 'capture' }
  /** No scene could be made. */
  | { readonly type: 'problem'; readonly problem: Problem }
  | { readonly type: 'progress'; readonly progress?: Progress };

export type ViewerMessage =
  | ViewerEditing
  /** The viewer is empty and listening. */
  | { readonly type: 'ready'; readonly wish: SceneWish }
  | { readonly type: 'wish'; readonly wish: SceneWish }
  /** To be saved. There is no PNG when nothing can be drawn. */
  | { readonly type: 'picture'; readonly png?: Uint8Array }
  /** Asks for a new page, which may get the graphics that this one lacks. */
  | { readonly type: 'restart' }
  /** The answer to each scene. The host waits for it, so that scenes never queue up on a slow connection. */
  | { readonly type: 'received' }
  | { readonly type: 'reveal'; readonly line: number }
  | { readonly type: 'cancel' };
