import { dirname, resolve } from 'node:path';
import * as vscode from 'vscode';
import type { Colour } from '../../src/language/services/colours';
import type { OutlineEntry } from '../../src/language/services/outline';
import { LANGUAGE, pathOf, rangeOf } from '../documents';
import { onResultsArrived } from './results-channel';
import type { Services } from './services';

const { SymbolKind } = vscode;

const SYMBOLS: Readonly<Record<OutlineEntry['kind'], vscode.SymbolKind>> = {
  shape: SymbolKind.Class,
  param: SymbolKind.Constant,
  variable: SymbolKind.Variable,
  function: SymbolKind.Function,
  vertex: SymbolKind.Field,
  group: SymbolKind.Struct,
};

/** Standard types and modifiers, which every theme colours. The grammar gives the same things matching scopes. */
const TOKENS: Readonly<Record<Colour, readonly [type: string, ...modifiers: string[]]>> = {
  shape: ['class'],
  param: ['variable', 'readonly'],
  variable: ['variable'],
  function: ['function'],
  operation: ['function', 'defaultLibrary'],
  parameter: ['parameter'],
  option: ['enumMember'],
  vertex: ['property'],
  uv: ['property'],
  group: ['string'],
  property: ['property'],
};

const LEGEND = new vscode.SemanticTokensLegend(
  [...new Set(Object.values(TOKENS).map(([type]) => type))],
  [...new Set(Object.values(TOKENS).flatMap(([, ...modifiers]) => modifiers))],
);

/** What helps to read a file and to find one's way in it. */
export function registerReadingAids(services: Services): vscode.Disposable[] {
  const { languages } = vscode;
  // Only a computed shape tells that a word in a selection is one of its groups.
  const learnt = new vscode.EventEmitter<void>();
  return [
    learnt,
    onResultsArrived(() => learnt.fire()),
    languages.registerDefinitionProvider(LANGUAGE, {
      async provideDefinition(document, position, token) {
        const found = await services.ask(document, token, 'definition', document.offsetAt(position));
        if (!found) return undefined;
        const originSelectionRange = rangeOf(document, found.origin);
        if ('span' in found)
          return [{ originSelectionRange, targetUri: document.uri, targetRange: rangeOf(document, found.span) }];
        const targetUri = vscode.Uri.file(resolve(dirname(pathOf(document.uri)), found.path));
        // VS Code reads the target as soon as the mouse is over the link, and that is for the user to allow.
        if (!vscode.workspace.isTrusted && !vscode.workspace.getWorkspaceFolder(targetUri)) return undefined;
        return [{ originSelectionRange, targetUri, targetRange: new vscode.Range(0, 0, 0, 0) }];
      },
    }),
    languages.registerReferenceProvider(LANGUAGE, {
      async provideReferences(document, position, { includeDeclaration }, token) {
        const references = await services.ask(document, token, 'references', document.offsetAt(position));
        return references
          .filter(({ isDefinition }) => includeDeclaration || !isDefinition)
          .map((span) => new vscode.Location(document.uri, rangeOf(document, span)));
      },
    }),
    languages.registerDocumentHighlightProvider(LANGUAGE, {
      async provideDocumentHighlights(document, position, token) {
        const references = await services.ask(document, token, 'references', document.offsetAt(position));
        const { Write, Read } = vscode.DocumentHighlightKind;
        return references.map(
          (span) => new vscode.DocumentHighlight(rangeOf(document, span), span.isDefinition ? Write : Read),
        );
      },
    }),
    languages.registerDocumentSymbolProvider(LANGUAGE, {
      async provideDocumentSymbols(document, token) {
        return (await services.ask(document, token, 'outline')).map((entry) => symbolOf(entry, document));
      },
    }),
    languages.registerFoldingRangeProvider(LANGUAGE, {
      async provideFoldingRanges(document, _context, token) {
        return (await services.ask(document, token, 'folds')).map((fold) => {
          const { start, end } = rangeOf(document, fold);
          return new vscode.FoldingRange(
            start.line,
            end.line,
            fold.isComment ? vscode.FoldingRangeKind.Comment : undefined,
          );
        });
      },
    }),
    languages.registerDocumentSemanticTokensProvider(
      LANGUAGE,
      {
        onDidChangeSemanticTokens: learnt.event,
        async provideDocumentSemanticTokens(document, token) {
          const builder = new vscode.SemanticTokensBuilder(LEGEND);
          for (const name of await services.ask(document, token, 'colours')) {
            const [type, ...modifiers] = TOKENS[name.colour];
            builder.push(rangeOf(document, name), type, modifiers);
          }
          return builder.build();
        },
      },
      LEGEND,
    ),
  ];
}

function symbolOf(entry: OutlineEntry, document: vscode.TextDocument): vscode.DocumentSymbol {
  const { name, detail, kind, span, nameSpan, children } = entry;
  const symbol = new vscode.DocumentSymbol(
    name,
    detail,
    SYMBOLS[kind],
    rangeOf(document, span),
    rangeOf(document, nameSpan),
  );
  symbol.children = children.map((child) => symbolOf(child, document));
  return symbol;
}
