import { CAGE_SETTINGS } from '../formats/cage-text';
import { TIP_KINDS, type TipKind } from '../mesh/cage';
import type { Span } from './model';

/** A name where it is written. `text` is in Unicode's composed form, and a quoted name is without its quotes. */
export interface Word extends Span {
  readonly kind: 'name';
  readonly text: string;
}

type Node<Kind extends string, Fields> = Span & { readonly kind: Kind } & Readonly<Fields>;

/** A minus sign directly before a number is part of it, so an editor can replace a coordinate as one piece. */
export type NumberLiteral = Node<'number', { value: number }>;
export type Lambda = Node<'lambda', { parameters: readonly Word[]; body: Expression }>;
export type Comprehension = Node<'comprehension', { body: Expression; clauses: readonly Clause[] }>;
export type Call = Node<'call', { callee: Expression; args: readonly Argument[] }>;
export type Binary = Node<'binary', { operator: string; left: Expression; right: Expression }>;

export type Expression =
  | Word
  | NumberLiteral
  | Lambda
  | Comprehension
  | Call
  | Binary
  | Node<'literal', { value: string | boolean }>
  /** Any number of items between round brackets but one: a point, or the (u, v) of a `uv` statement. */
  | Node<'tuple', { items: readonly Expression[] }>
  | Node<'list', { items: readonly Expression[] }>
  | Node<'parentheses', { inner: Expression }>
  | Node<'unary', { operator: string; operand: Expression }>
  | Node<'conditional', { condition: Expression; then: Expression; otherwise: Expression }>
  | Node<'member', { object: Expression; member: Word }>
  | Node<'index', { object: Expression; index: Expression }>;

export interface Argument {
  readonly label?: Word;
  readonly value: Expression;
}

/** `for variable in expression`, or without a variable `if expression`. */
export interface Clause {
  readonly variable?: Word;
  readonly expression: Expression;
}

/** A line that did not parse, and has its diagnostic. `name` is what it seems to define. */
export type Broken = Node<'broken', { keyword: string; name?: Word }>;

export type SettingKeyword = keyof typeof CAGE_SETTINGS;
/** `call` is set for a scheme with options. Its callee is `choice`. */
export type Setting = Node<'setting', { keyword: SettingKeyword; choice: Word; call?: Call }>;
export type Declaration = Node<'vertex' | 'uv', { name: Word; value: Expression }>;
/** `uvs` is empty, or parallel to `vertices`. */
export type Face = Node<'face', { vertices: readonly Word[]; uvs: readonly Word[]; groups: readonly Word[] }>;
export type Sharpness = Node<'crease' | 'corner', { vertices: readonly Word[]; sharpness?: Expression }>;
export type Tip = Node<TipKind, { vertices: readonly Word[] }>;
/** A `key` has four vertices and no values; a `handle` has one vertex. */
export type HandleLine = Node<'key' | 'handle', { vertices: readonly Word[]; alpha?: Expression; beta?: Expression }>;
export type Hole = Node<'hole', { faces: readonly (Word | NumberLiteral)[] }>;
export type CageStatement = Setting | Declaration | Face | Sharpness | Tip | HandleLine | Hole | Broken;

export type Param = Node<'param', { name: Word; value: Expression; range?: readonly [Expression, Expression] }>;
export type Let = Node<'let', { name: Word; value: Expression }>;
export type CageBlock = Node<'cage', { name: Word; body: readonly CageStatement[] }>;
export type Show = Node<'show', { items: readonly Expression[] }>;
export type Statement = Param | Let | CageBlock | Show | Broken;

export const FILE_KEYWORDS: readonly string[] = ['param', 'let', 'cage', 'show'];
export const CAGE_KEYWORDS: readonly string[] = [
  ...['vertex', 'face', 'crease', 'corner', ...TIP_KINDS, 'key', 'handle', 'hole', 'uv'],
  ...Object.keys(CAGE_SETTINGS),
];

export type SyntaxNode = Statement | CageStatement | Expression;

/** The nodes directly inside a node, in the order of the text. */
export function childrenOf(node: SyntaxNode): readonly SyntaxNode[] {
  switch (node.kind) {
    case 'name':
    case 'number':
    case 'literal':
      return [];
    case 'tuple':
    case 'list':
    case 'show':
      return node.items;
    case 'parentheses':
      return [node.inner];
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'conditional':
      return [node.then, node.condition, node.otherwise];
    case 'member':
      return [node.object, node.member];
    case 'index':
      return [node.object, node.index];
    case 'call':
      return [node.callee, ...node.args.flatMap(({ label, value }) => (label ? [label, value] : [value]))];
    case 'lambda':
      return [...node.parameters, node.body];
    case 'comprehension':
      return [node.body, ...node.clauses.flatMap((clause) => [clause.variable ?? [], clause.expression].flat())];
    case 'broken':
      return node.name ? [node.name] : [];
    case 'setting':
      return [node.call ?? node.choice];
    case 'vertex':
    case 'uv':
    case 'let':
      return [node.name, node.value];
    case 'param':
      return [node.name, node.value, ...(node.range ?? [])];
    case 'face': {
      const { vertices, uvs, groups } = node;
      return [...(uvs.length > 0 ? vertices.flatMap((vertex, i) => [vertex, uvs[i]]) : vertices), ...groups];
    }
    case 'crease':
    case 'corner':
      return node.sharpness ? [...node.vertices, node.sharpness] : node.vertices;
    case 'cone':
    case 'cusp':
      return node.vertices;
    case 'key':
    case 'handle':
      return [...node.vertices, ...valuesOfHandle(node)];
    case 'hole':
      return node.faces;
    case 'cage':
      return [node.name, ...node.body];
  }
}

/** In the order of the text. */
export function valuesOfHandle({ alpha, beta }: HandleLine): Expression[] {
  return [alpha ?? [], beta ?? []].flat().sort((a, b) => a.start - b.start);
}

export function isTip(line: CageStatement): line is Tip {
  return line.kind === 'cone' || line.kind === 'cusp';
}

/** The bare span, for results that should not hold on to the tree. */
export function spanOf({ start, end }: Span): Span {
  return { start, end };
}
