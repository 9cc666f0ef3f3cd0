import * as vscode from 'vscode';
import type { Suggestion, SuggestionKind } from '../../src/language/services/suggestions';
import { LANGUAGE, rangeOf } from '../documents';
import type { Services } from './services';

const { CompletionItemKind: Kind } = vscode;

const KINDS: Readonly<Record<SuggestionKind, vscode.CompletionItemKind>> = {
  keyword: Kind.Keyword,
  shape: Kind.Class,
  param: Kind.Constant,
  variable: Kind.Variable,
  function: Kind.Function,
  operation: Kind.Function,
  parameter: Kind.Property,
  option: Kind.EnumMember,
  vertex: Kind.Field,
  uv: Kind.Field,
  group: Kind.Struct,
  property: Kind.Property,
  file: Kind.File,
  folder: Kind.Folder,
};

/** What helps while typing: completion, signatures and hovers. Their Markdown is untrusted, and has no HTML. */
export function registerTypingAids(services: Services): vscode.Disposable[] {
  const completion: vscode.CompletionItemProvider = {
    async provideCompletionItems(document, position, token, { triggerCharacter }) {
      const offset = document.offsetAt(position);
      const { span, suggestions, incomplete } = await services.ask(
        document,
        token,
        'complete',
        offset,
        triggerCharacter,
      );
      // By the position, since the user may have typed on.
      const at = (other: number): vscode.Position => position.translate(0, other - offset);
      const items = suggestions.map((suggestion, rank) => {
        const start = at(span.start - (suggestion.reach ?? 0));
        const range = {
          inserting: new vscode.Range(start, position),
          replacing: new vscode.Range(start, at(span.end)),
        };
        return { ...itemOf(suggestion), range, sortText: String(rank).padStart(5, '0') };
      });
      return new vscode.CompletionList(items, incomplete);
    },
  };
  const signatures: vscode.SignatureHelpProvider = {
    async provideSignatureHelp(document, position, token) {
      const help = await services.ask(document, token, 'signatureHelp', document.offsetAt(position));
      if (!help) return undefined;
      const parameters = help.parameters.map(
        ({ start, end, doc }) => new vscode.ParameterInformation([start, end], markdownOf(doc)),
      );
      const signature = { label: help.label, documentation: markdownOf(help.doc), parameters };
      return {
        signatures: [signature],
        activeSignature: 0,
        activeParameter: help.active < 0 ? parameters.length : help.active,
      };
    },
  };
  const hovers: vscode.HoverProvider = {
    async provideHover(document, position, token) {
      const hover = await services.ask(document, token, 'hover', document.offsetAt(position));
      return hover && new vscode.Hover(new vscode.MarkdownString(hover.markdown), rangeOf(document, hover.span));
    },
  };
  return [
    vscode.languages.registerCompletionItemProvider(LANGUAGE, completion, '.', '"', '/'),
    vscode.languages.registerSignatureHelpProvider(LANGUAGE, signatures, {
      triggerCharacters: ['(', ','],
      retriggerCharacters: [':', ')'],
    }),
    vscode.languages.registerHoverProvider(LANGUAGE, hovers),
  ];
}

function itemOf({ label, kind, detail, doc, snippet, reach, leadsOn }: Suggestion): vscode.CompletionItem {
  const isCall = KINDS[kind] === Kind.Function;
  const next = leadsOn ? 'editor.action.triggerSuggest' : isCall && snippet && 'editor.action.triggerParameterHints';
  return {
    label: isCall ? { label, detail } : { label, description: detail },
    kind: KINDS[kind],
    documentation: markdownOf(doc),
    insertText: snippet === undefined ? label : new vscode.SnippetString(snippet),
    filterText: reach ? `.${label}` : label,
    command: next ? { command: next, title: '' } : undefined,
  };
}

function markdownOf(text: string | undefined): vscode.MarkdownString | undefined {
  return text ? new vscode.MarkdownString(text) : undefined;
}
