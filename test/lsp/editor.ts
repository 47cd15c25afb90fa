import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { decode } from '../../server/src/source/encoding';
import { CLI } from '../support/cli';
import { unmark } from '../support/marks';
import { project } from '../support/project';

export const FULL_CLIENT = {
  workspace: {
    applyEdit: true,
    configuration: true,
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport: true },
    codeLens: { refreshSupport: true },
  },
  window: { showDocument: { support: true } },
  textDocument: {
    publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true, versionSupport: true },
    completion: { completionItem: { preselectSupport: true } },
    hover: { contentFormat: ['markdown', 'plaintext'] },
    definition: { linkSupport: true },
    rename: { prepareSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, isPreferredSupport: true },
  },
};

/** Writes a project whose files may hold marks, and starts the built server on it. */
export async function openEditor(files, options = {}) {
  const read = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' ? unmark(content) : { text: content, ranges: [] },
  ]);
  const scratch = project(Object.fromEntries(read.map(([name, { text }]) => [name, text])), options);
  const editor = new Editor(scratch.root, scratch.write);
  for (const [name, { ranges }] of read) editor.marks.set(name, ranges);
  await editor.start(options);
  return editor;
}

/** A client of the built server. A test fails if the server logged an error, or wrote to stderr. */
export class Editor {
  marks = new Map();
  settings = {};
  /** By method, what a request of the server is answered with instead of success. */
  answers = {};
  /** Everything that the server sent unasked, as `{ method, params }`. */
  received = [];
  #published = new Map();
  #documents = new Map();
  #waiting = [];

  constructor(root, write) {
    Object.assign(this, { root, write });
  }

  async start({
    capabilities = FULL_CLIENT,
    folders = [''],
    initializationOptions,
    clientInfo,
    answers,
    initialize = true,
  } = {}) {
    Object.assign(this.answers, answers);
    this.process = spawn(process.execPath, [CLI, 'lsp', '--stdio']);
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    const failures = [];
    this.process.stderr.on('data', (data) => failures.push(String(data)));
    const receive = (method, params) => {
      this.received.push({ method, params });
      if (method === 'window/logMessage' && params.type === 1) failures.push(params.message);
      if (method === 'textDocument/publishDiagnostics')
        this.#published.set(this.nameOf(params.uri), params.diagnostics);
      for (const wake of this.#waiting.splice(0)) wake();
      if (method in this.answers) return this.answers[method];
      return method === 'workspace/configuration' ? [this.settings] : { success: true, applied: true };
    };
    this.connection.onNotification((method, params) => void receive(method, params));
    this.connection.onRequest(receive);
    this.connection.listen();
    this.failures = failures;
    this.exited = once(this.process, 'exit');
    onTestFinished(async () => {
      this.connection.dispose();
      this.process.kill();
      await this.exited;
      expect(failures).toEqual([]);
    });
    if (!initialize) return;
    const workspaceFolders = folders?.map((name) => ({ name, uri: this.uri(name) })) ?? null;
    const params = {
      processId: process.pid,
      rootUri: null,
      capabilities,
      clientInfo,
      workspaceFolders,
      initializationOptions,
    };
    this.capabilities = (await this.request('initialize', params)).capabilities;
    await this.notify('initialized', {});
  }

  uri = (name) => pathToFileURL(`${this.root}/${name}`).href;
  nameOf = (uri) =>
    fileURLToPath(uri)
      .slice(this.root.length + 1)
      .replaceAll('\\', '/');
  request = (method, params) => this.connection.sendRequest(method, params);
  sent = (method) => this.received.filter((each) => each.method === method).map(({ params }) => params);

  get status() {
    return this.sent('ormlens/status').at(-1);
  }

  async until(condition) {
    while (!condition()) {
      expect(this.failures).toEqual([]);
      await new Promise((wake) => this.#waiting.push(wake));
    }
  }

  /** Sends a notification, and waits for the round of diagnostics that follows it. */
  async notify(method, params) {
    // Once this is answered, no status from before is still on its way.
    await this.request('$/ping', {}).catch(() => undefined);
    const from = this.received.length;
    await this.connection.sendNotification(method, params);
    await this.until(() => this.received.slice(from).some((each) => each.method === 'ormlens/status'));
  }

  document(name) {
    const file = `${this.root}/${name}`;
    const saved = () => (existsSync(file) ? decode(readFileSync(file)).text : '');
    return this.#documents.get(name) ?? TextDocument.create(this.uri(name), 'typescript', 0, saved());
  }

  text = (name) => this.document(name).getText();

  /** Opens a file, or changes an open one, without saving it. The text may hold marks. */
  type(name, marked, { wait = true } = {}) {
    const { text, ranges } = marked === undefined ? { text: this.text(name) } : unmark(marked);
    if (ranges?.length > 0) this.marks.set(name, ranges);
    const [uri, version] = [this.uri(name), (this.#documents.get(name)?.version ?? 0) + 1];
    const before = this.#documents.get(name);
    this.#documents.set(name, TextDocument.create(uri, 'typescript', version, text));
    const send = wait ? this.notify.bind(this) : this.connection.sendNotification;
    if (!before)
      return send('textDocument/didOpen', { textDocument: { uri, languageId: 'typescript', version, text } });
    const range = { start: before.positionAt(0), end: before.positionAt(before.getText().length) };
    return send('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [{ range, text }],
    });
  }

  close(name) {
    this.#documents.delete(name);
    return this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  /** Tells the server of changes on the disk, as a client's watcher would. */
  changed(...names) {
    const changes = names.map((name) => ({
      uri: this.uri(name),
      type: existsSync(`${this.root}/${name}`) ? 2 : 3,
    }));
    return this.notify('workspace/didChangeWatchedFiles', { changes });
  }

  async apply({ changes }) {
    for (const [uri, edits] of Object.entries(changes))
      await this.type(this.nameOf(uri), TextDocument.applyEdits(this.document(this.nameOf(uri)), edits));
  }

  /** The position of a file's mark, as a request's parameters. */
  at(name, mark = 0) {
    const position = this.document(name).positionAt(this.marks.get(name)[mark].start);
    return { textDocument: { uri: this.uri(name) }, position };
  }

  /** The locations of a file's `«…»` marks. */
  marked(name) {
    const document = this.document(name);
    return this.marks
      .get(name)
      .filter(({ start, end }) => end > start)
      .map(({ start, end }) => ({
        uri: this.uri(name),
        range: { start: document.positionAt(start), end: document.positionAt(end) },
      }));
  }

  /** A file's diagnostics above info, unless all are asked for. */
  diagnostics(name, { all = false } = {}) {
    return (this.#published.get(name) ?? []).filter(({ severity }) => all || severity <= 2);
  }

  /** `file: code` for each error and warning in the workspace. */
  problems() {
    return [...this.#published.keys()]
      .flatMap((name) => this.diagnostics(name).map(({ code }) => `${name}: ${code}`))
      .sort();
  }
}
