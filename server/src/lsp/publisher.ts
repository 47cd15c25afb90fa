import { CodeLensRefreshRequest, type Connection } from 'vscode-languageserver';
import type { Place } from '../findings/finding';
import { groupBy } from '../findings/group-by';
import { uriOf } from './convert';
import { diagnosticOf, remarksOn, type Remark } from './features/diagnostics';
import { status } from './features/status';
import { STATUS } from './protocol';
import type { Session } from './session';

/** Pushes the diagnostics of the files in which they changed, and then the status. */
export class Publisher {
  #sent = new Map<string, Remark[]>();
  /** A client may spell a URI in its own way, and gets that spelling back. */
  readonly #uris = new Map<string, string>();
  readonly #edited = new Set<string>();
  #lensBasis: unknown[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
  ) {}

  /**
   * A file that is opened or edited gets its diagnostics anew: a client may forget those of closed files,
   * lose those whose text is replaced, and drop those of an older version.
   */
  edited(file: string, uri: string): void {
    if (this.#sent.has(file) && uri !== this.#uriOf(file)) this.#send(file, []);
    this.#uris.set(file, uri);
    this.#edited.add(file);
  }

  publish(): void {
    const all = this.session.projects.all.flatMap((project) => remarksOn(project, this.session));
    const current = groupBy(all, ({ file }) => file);
    for (const file of new Set([...this.#edited, ...this.#sent.keys(), ...current.keys()])) {
      const remarks = current.get(file) ?? [];
      if (this.#edited.has(file) || !areSame(remarks, this.#sent.get(file) ?? [], isSameRemark))
        this.#send(file, remarks);
    }
    this.#edited.clear();
    this.#sent = current;
    this.#refreshLenses();
    void this.connection.sendNotification(STATUS, status(this.session));
  }

  /** A client asks again by itself for the file that is being edited. This tells it of any other cause. */
  #refreshLenses(): void {
    const { projects, settings, client } = this.session;
    const basis = (settings.codeLens ? projects.all : []).flatMap((project) => [
      ...project.runs.all,
      ...project.review().measured.map(({ isStale }) => isStale),
    ]);
    if (!areSame(basis, this.#lensBasis, Object.is) && client.workspace?.codeLens?.refreshSupport)
      this.connection.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined);
    this.#lensBasis = basis;
  }

  #send(file: string, remarks: Remark[]): void {
    const diagnostics = remarks.map((remark) => diagnosticOf(remark, this.session));
    const { client, openDocuments } = this.session;
    const version = client.textDocument?.publishDiagnostics?.versionSupport
      ? openDocuments.get(file)?.version
      : undefined;
    void this.connection.sendDiagnostics({ uri: this.#uriOf(file), version, diagnostics });
  }

  #uriOf(file: string): string {
    return this.#uris.get(file) ?? uriOf(file);
  }
}

function areSame<T>(a: T[], b: T[], isSame: (a: T, b: T) => boolean): boolean {
  return a.length === b.length && a.every((each, index) => isSame(each, b[index] as T));
}

function isSameRemark(a: Remark, b: Remark): boolean {
  return (
    a.rule === b.rule &&
    a.severity === b.severity &&
    saysSame(a, b) &&
    areSame(a.related, b.related, saysSame)
  );
}

function saysSame(a: Place & { message: string }, b: Place & { message: string }): boolean {
  const isSameStart = a.file === b.file && a.line === b.line && a.column === b.column;
  return isSameStart && a.endLine === b.endLine && a.endColumn === b.endColumn && a.message === b.message;
}
