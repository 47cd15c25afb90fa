import { commands, Disposable, Range, Uri, ViewColumn, window, type WebviewPanel } from 'vscode';
import type { Place } from '../../../server/src/findings/finding';
import type { Server } from '../server';
import type { FromWebview, ToWebview } from './messages';
import { pageFor } from './page';

export function registerDiagram(server: Server, extension: Uri): Disposable {
  let open: DiagramPanel | undefined;
  return Disposable.from(
    commands.registerCommand('ormlens.showDiagram', async () => {
      const source = window.activeTextEditor?.document.uri;
      if (!(await server.isAvailable())) return;
      open ??= new DiagramPanel(server, Uri.joinPath(extension, 'dist'), () => (open = undefined));
      await open.show(source?.scheme === 'file' ? source : undefined);
    }),
    { dispose: () => open?.dispose() },
  );
}

class DiagramPanel {
  readonly #panel: WebviewPanel;
  #source?: Uri;
  #isReady = false;

  constructor(
    private readonly server: Server,
    dist: Uri,
    onClose: () => void,
  ) {
    this.#panel = window.createWebviewPanel('ormlens.diagram', 'Entity diagram', ViewColumn.Beside, {
      enableScripts: true,
      localResourceRoots: [dist],
      retainContextWhenHidden: true,
    });
    const listeners = Disposable.from(
      this.#panel.webview.onDidReceiveMessage((message: FromWebview) => this.#receive(message)),
      this.#panel.onDidChangeViewState(() => this.#send('update')),
      server.onDidChange((state) => typeof state === 'object' && this.#send('update')),
    );
    this.#panel.onDidDispose(() => {
      this.#isReady = false;
      listeners.dispose();
      onClose();
    });
    this.#panel.webview.html = pageFor(this.#panel.webview, dist);
  }

  async show(source: Uri | undefined): Promise<void> {
    this.#source = source ?? this.#source;
    this.#panel.reveal();
    await this.#send('show');
  }

  dispose(): void {
    this.#panel.dispose();
  }

  async #receive(message: FromWebview): Promise<void> {
    if (message.type === 'open') return this.#goTo(message.place);
    this.#isReady = true;
    await this.#send('show');
  }

  async #send(type: ToWebview['type']): Promise<void> {
    if (!this.#isReady || (type === 'update' && !this.#panel.visible)) return;
    const diagram = await this.server.request('ormlens/diagram', { uri: this.#source?.toString() });
    const file = diagram.entities.find(
      ({ place }) => place && Uri.file(place.file).fsPath === this.#source?.fsPath,
    )?.place?.file;
    if (this.#isReady) await this.#panel.webview.postMessage({ type, diagram, file } satisfies ToWebview);
  }

  async #goTo({ file, line, column, endLine, endColumn }: Place): Promise<void> {
    await window.showTextDocument(Uri.file(file), {
      selection: new Range(line - 1, column - 1, endLine - 1, endColumn - 1),
      viewColumn: this.#panel.viewColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One,
    });
  }
}
