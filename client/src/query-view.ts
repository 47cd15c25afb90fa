import {
  commands,
  Disposable,
  DocumentLink,
  EventEmitter,
  languages,
  Uri,
  ViewColumn,
  window,
  workspace,
} from 'vscode';
import { SHOW_QUERIES, type QueryListing, type QuerySelection } from '../../server/src/lsp/protocol';
import { toRange } from './locations';
import type { Server } from './server';

/** Both the URI scheme and the language of the view. */
const QUERIES = 'ormlens-queries';
const NO_QUERIES = 'The latest test run has no queries for this.';

/** The queries behind a lens, as a read-only document that follows the latest run. */
export function registerQueryView(server: Server): Disposable {
  const changed = new EventEmitter<Uri>();
  const listingAt = async ({ query }: Uri): Promise<QueryListing | null> =>
    (await server.isAvailable())
      ? server.request('ormlens/queries', JSON.parse(query) as QuerySelection)
      : null;

  return Disposable.from(
    changed,
    commands.registerCommand(SHOW_QUERIES, async (selection: QuerySelection) => {
      const address = Uri.from({ scheme: QUERIES, query: JSON.stringify(selection) });
      const listing = await listingAt(address);
      if (!listing) return void window.showInformationMessage(NO_QUERIES);
      // The tab shows the path's last part, so the title may hold no slash.
      const uri = address.with({ path: `/Queries of ${listing.title.replace(/[/\\]/g, '∕')}` });
      const document = await languages.setTextDocumentLanguage(
        await workspace.openTextDocument(uri),
        QUERIES,
      );
      await window.showTextDocument(document, { viewColumn: ViewColumn.Beside, preview: true });
    }),
    workspace.registerTextDocumentContentProvider(QUERIES, {
      onDidChange: changed.event,
      provideTextDocumentContent: async (uri) => (await listingAt(uri))?.text ?? `-- ${NO_QUERIES}\n`,
    }),
    languages.registerDocumentLinkProvider(
      { scheme: QUERIES },
      { provideDocumentLinks: async ({ uri }) => (await listingAt(uri))?.links.map(toLink) },
    ),
    server.onDidChange((state) => {
      if (typeof state === 'string') return;
      for (const { uri } of workspace.textDocuments) if (uri.scheme === QUERIES) changed.fire(uri);
    }),
  );
}

function toLink({ range, target }: QueryListing['links'][number]): DocumentLink {
  const { line, character } = target.range.start;
  const uri = Uri.parse(target.uri).with({ fragment: `L${line + 1},${character + 1}` });
  return Object.assign(new DocumentLink(toRange(range), uri), { tooltip: 'Go to the code' });
}
