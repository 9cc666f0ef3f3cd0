import type { Cage, SchemeOptions } from '../cage';
import type { ResolvedTags } from '../tags';
import type { Finding } from '../validate';

/** A setting of a scheme, as in `scheme butterfly(tension: -0.05)`. It takes a number, a word, or either. */
export interface SchemeOption {
  readonly name: string;
  /** A sentence or two of Markdown. */
  readonly doc: string;
  readonly default: number | string;
  /** The least and the greatest number. Without it, the option takes only words. */
  readonly range?: readonly [min: number, max: number];
  /** True when the number must be whole. */
  readonly integer?: boolean;
  /** Each bare word that it takes, with one line on it. */
  readonly words?: Readonly<Record<string, string>>;
}

/** The value of an option, unless it is a word. */
export function numberIn(value: number | string | undefined): number | undefined {
  return typeof value === 'number' ? value : undefined;
}

/** What a scheme's own checks are handed, since to import it would make a cycle. */
export interface CheckContext {
  /** Every option of the scheme, valid and with the defaults filled in. */
  readonly options: SchemeOptions;
  /** As they are written. */
  readonly tags: ResolvedTags;
}

/** What a scheme asks of a cage and which tags it honours. Its weights are in `src/subdivision/`. */
export interface SchemeTraits {
  /** One line, for lists of choices. */
  readonly description: string;
  /** The sides of a face that is one patch. With 3, the scheme takes no other faces. */
  readonly sides: 3 | 4;
  /** True when a step cuts corners off, so that the old vertices turn into faces. */
  readonly dual: boolean;
  /** True when the surface passes through the cage's vertices. */
  readonly interpolating: boolean;
  /** False when creases and corners have no effect. A warning then says so. */
  readonly sharp: boolean;
  /** False when any sharpness above 0 counts as infinite. */
  readonly semiSharp: boolean;
  /** True when `cone` and `cusp` have an effect. */
  readonly tips: boolean;
  /** True when the surface has no second derivatives, and so no curvature. */
  readonly rough?: boolean;
  readonly options: readonly SchemeOption[];
  /** Why an otherwise usable cage has no surface. Cached by topology, so it must not look at positions. */
  errors?(cage: Cage, context: CheckContext): Finding[];
  /** What is doubtful about a usable cage; cached likewise. The code `not-smooth` is shown at the `scheme` line. */
  warnings?(cage: Cage, context: CheckContext): Finding[];
}

/** What a scheme is like unless it says otherwise. */
export const USUAL_TRAITS = {
  sides: 4,
  dual: false,
  interpolating: false,
  sharp: true,
  semiSharp: true,
  tips: false,
  options: [],
} as const satisfies Partial<SchemeTraits>;
