import { nameText } from '../../formats/names';
import { counted } from '../../formats/notice';
import { sizeText } from '../../formats/shape';
import { faceCountOf, vertexCountOf } from '../../mesh/cage';
import { schemeText } from '../../mesh/scheme-options';
import { curveSchemeText } from '../../splines/curve';
import { distance, length } from '../../numerics/vector';
import { GLOBAL_SCOPE } from '../builtins';
import type { Span } from '../model';
import { type Call, spanOf } from '../syntax';
import { type Value, describe, is, vectorOf } from '../values';
import { commentOn, globalCallable, labelOf } from './callables';
import { cursorAt } from './cursor';
import { code, codeBlock, paragraphs, plain, shortNumber, shortPoint, withoutLinks } from './markdown';
import { sizeOf } from './outline';
import type { Definer } from './parsed-file';
import type { KnownResult } from './sketch';
import { type Context, type Part, type Use, useAt, vertexNamed } from './uses';
import { type VertexFacts, factsInBlock, factsInCage } from './vertex-facts';
import { BUILTIN_DOCS, KEYWORDS, PROPERTIES } from './vocabulary';

export interface Hover {
  readonly span: Span;
  readonly markdown: string;
}

const CREASES_LISTED = 8;
const IN_NO_FACE = '- In no face';

export function hover(context: Context, offset: number): Hover | undefined {
  const use = useAt(context, offset);
  if (!use) return hoverOnKeyword(context, offset);
  const markdown = describeUse(context, use);
  const note = context.sketch.used.some(({ outdated }) => outdated) && '*Computed before the last edit.*';
  return markdown ? { span: spanOf(use), markdown: paragraphs(markdown, note) } : undefined;
}

function hoverOnKeyword({ file }: Context, offset: number): Hover | undefined {
  const { within, word, before } = cursorAt(file, offset);
  const text = file.textOf(word);
  const isKeyword = within === 'code' && (before.length === 0 || text === 'as' || text === 'sharpness');
  const keyword = isKeyword && Object.hasOwn(KEYWORDS, text) && KEYWORDS[text];
  return keyword ? { span: word, markdown: paragraphs(codeBlock(keyword.form), keyword.doc) } : undefined;
}

function describeUse(context: Context, { meaning, text }: Use): string | undefined {
  switch (meaning.kind) {
    case 'definition':
      return describeDefinition(context, meaning.definition);
    case 'global':
      return describeGlobal(context, text, meaning.call);
    case 'part':
      return describePart(context, text, meaning);
    case 'parameter':
      return paragraphs(codeBlock(meaning.parameter.label), meaning.parameter.doc);
    case 'option':
      return paragraphs(codeBlock(text), meaning.choice.description);
    case 'property':
      return PROPERTIES.get(text);
    default:
      return undefined;
  }
}

function describeDefinition({ file, sketch }: Context, definition: Definer): string | undefined {
  if (definition.kind === 'broken') return undefined;
  const comment = commentOn(file, definition);
  if (definition.kind === 'cage') {
    const scheme = file
      .indexOf(definition)
      .lines('setting')
      .find(({ keyword }) => keyword === 'scheme');
    const written = scheme ? file.textOf(scheme.call ?? scheme.choice) : 'catmull_clark';
    const facts = `${sizeOf(file, definition)}, scheme ${code(written)}`;
    return paragraphs(codeBlock(`cage ${definition.name.text}`), comment, facts);
  }
  const isEvident = ['number', 'literal', 'lambda'].includes(definition.value.kind);
  const value = isEvident ? undefined : sketch.valueOfDefinition(definition);
  const call = file.unaliased(definition.value);
  const result =
    sketch.used.findLast(({ shape }) => shape === value) ?? (call.kind === 'call' ? sketch.resultOf(call) : undefined);
  return paragraphs(
    codeBlock(file.textOf(definition)),
    comment,
    value !== undefined && describeValue(value),
    measured(result),
  );
}

function describeValue(value: Value): string {
  const vector = vectorOf(value);
  if (vector) return `Value: ${code(shortPoint(vector))}`;
  if (typeof value !== 'object')
    return `Value: ${code(typeof value === 'number' ? shortNumber(value) : String(value))}`;
  if (is(value, 'faces')) return counted(value.indices.length, 'face');
  if (is(value, 'points')) return `A cloud of ${sizeText(value)}`;
  if (is(value, 'network')) return `A network of ${sizeText(value)}`;
  if (is(value, 'curve')) {
    const nature = `${value.closed ? 'A closed' : 'An open'}${value.sharp ? ', sharp' : ''} curve`;
    return `${nature} of ${sizeText(value)}, scheme ${code(curveSchemeText(value, 8))}`;
  }
  if (!is(value, 'cage')) return `Value: ${describe(value)}`;
  const size = `${counted(vertexCountOf(value), 'vertex', 'vertices')}, ${counted(faceCountOf(value), 'face')}`;
  return `${size}, scheme ${code(schemeText(value))}`;
}

function measured(result: KnownResult | undefined): string | undefined {
  return result?.report && `**${plain(result.report.summary)}**`;
}

function describeGlobal({ sketch }: Context, name: string, call: Call | undefined): string {
  const callable = globalCallable(name);
  if (!callable)
    return paragraphs(codeBlock(`${name} = ${String(GLOBAL_SCOPE.lookup(name))}`), BUILTIN_DOCS.get(name)?.doc);
  const { operation } = callable;
  const result = operation && call && sketch.resultOf(call);
  return paragraphs(
    codeBlock(labelOf(callable)),
    callable.summary,
    result && paragraphs(measured(result), result.shape && `Result: ${describeValue(result.shape)}`),
    operation?.details && withoutLinks(operation.details),
    operation?.parameters.map((parameter) => `- ${code(parameter.name)} ${withoutLinks(parameter.doc)}`).join('\n'),
  );
}

function describePart(context: Context, name: string, { role, block, computed }: Part): string | undefined {
  const { file, sketch } = context;
  const cage = computed?.();
  const index = block && file.indexOf(block);
  // The facts of the block's own vertex would be taken for those of the computed one.
  const pending = computed && !cage && 'This shape has not been computed.';
  if (role === 'group') {
    const faces = cage ? cage.groups.get(name) : index?.groups.get(name);
    return paragraphs(codeBlock(`group ${nameText(name)}`), pending || counted(faces?.length ?? 0, 'face'));
  }
  if (cage) {
    const vertex = vertexNamed(cage, name);
    if (vertex < 0) return undefined;
    const facts = factsInCage(cage, vertex);
    return paragraphs(codeBlock(`vertex ${name} ${shortPoint(facts.position)}`), describeVertex(facts));
  }
  const declaration = index?.declarations(role).get(name);
  if (!block || !index || !declaration) return undefined;
  const head = paragraphs(codeBlock(file.textOf(declaration)), commentOn(file, declaration));
  if (role === 'uv' || pending) return paragraphs(head, pending);
  const facts = factsInBlock(context, block, name);
  const summary = facts ? describeVertex(facts) : index.neighboursOf(name).length === 0 && IN_NO_FACE;
  const { value } = declaration;
  const isEvident = value.kind === 'tuple' && value.items.every(({ kind }) => kind === 'number');
  const position = isEvident ? undefined : (facts?.position ?? vectorOf(sketch.afresh(value) ?? false));
  return paragraphs(head, [position && `- Position **${shortPoint(position)}**`, summary].filter(Boolean).join('\n'));
}

function describeVertex(facts: VertexFacts): string {
  const { position, valence, sharpness, creases, limit } = facts;
  if (valence === 0) return IN_NO_FACE;
  const sharp = (value: number): string =>
    value === Infinity ? 'infinitely sharp' : `sharpness ${shortNumber(value)}`;
  const kinds = [
    facts.isNonManifold ? 'non-manifold' : facts.isExtraordinary ? 'extraordinary' : 'regular',
    ...(facts.isOnBoundary ? ['on the boundary'] : []),
  ];
  const gap = limit ? distance(limit, position) : 0;
  const lines = [
    `Valence ${valence}, ${kinds.join(', ')}`,
    facts.role,
    facts.verdict,
    sharpness > 0 && `Corner, ${sharp(sharpness)}`,
    ...creases
      .slice(0, CREASES_LISTED)
      .map((crease) => `Crease to **${plain(crease.to)}**, ${sharp(crease.sharpness)}`),
    creases.length > CREASES_LISTED && counted(creases.length - CREASES_LISTED, 'more crease'),
    !limit
      ? 'No surface here'
      : `Limit point **${shortPoint(limit, gap)}**, ${gap > 1e-13 * length(position) ? `${Number(gap.toPrecision(3))} from` : 'at'} the vertex`,
  ];
  return lines.flatMap((line) => (line ? `- ${line}` : [])).join('\n');
}
