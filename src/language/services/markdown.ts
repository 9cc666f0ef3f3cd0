import { escapeCharacter } from '../../formats/notice';
import type { Vector } from '../../numerics/vector';

// Whatever comes from a user's file reaches Markdown through `plain`, `code` or `codeBlock`, and so stays text.

const LONGEST = 400;

export function plain(text: string): string {
  return tamed(text).replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

export function code(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = fence.length > 1 ? ' ' : '';
  return fence + padding + tamed(text) + padding + fence;
}

export function codeBlock(text: string): string {
  const lines = shortened(text).split(/\r\n?|\n/);
  const fence = fenceFor(text, 3);
  return [`${fence}cage`, ...lines.map(tamed), fence].join('\n');
}

/** The project's own Markdown, without its links to other pages of the manual. */
export function withoutLinks(markdown: string): string {
  return markdown.replace(/\[([^\]]*)\]\([^)]*\.md[^)]*\)/g, '$1');
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Six digits, which is what can be read at a glance. */
export function shortNumber(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** A coordinate that is only rounding beside the others, or beside `scale`, is written as 0. */
export function shortPoint(point: Vector, scale = 0): string {
  const noise = 1e-13 * Math.max(scale, ...point.map(Math.abs));
  return `(${point.map((value) => shortNumber(Math.abs(value) < noise ? 0 : value)).join(', ')})`;
}

function shortened(text: string): string {
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}...` : text;
}

function tamed(text: string): string {
  return shortened(text.replaceAll('\t', ' ')).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, escapeCharacter);
}

function fenceFor(text: string, least: number): string {
  const runs = shortened(text).match(/`+/g) ?? [];
  return '`'.repeat(Math.max(least, ...runs.map((run) => run.length + 1)));
}
