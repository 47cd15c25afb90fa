import { commands, EventEmitter, window } from 'vscode';
import { LanguageClient, State, TransportKind, type Middleware } from 'vscode-languageclient/node';
import {
  STATUS,
  type InitializationOptions,
  type Requests,
  type Status,
} from '../../server/src/lsp/protocol';
import { LANGUAGES } from './languages';
import { OrmUse } from './orm-use';

export type ServerState = Status | 'starting' | 'stopped';

/** The language server: one for all folders, started once the workspace turns out to use an ORM. */
export class Server {
  readonly #changed = new EventEmitter<ServerState>();
  /** Fires after each round of diagnostics too, so whatever shows the server's data can refresh. */
  readonly onDidChange = this.#changed.event;
  readonly #client: LanguageClient;
  readonly #ormUse = new OrmUse(() => this.#start());

  constructor(cli: string, middleware: Middleware) {
    const initializationOptions: InitializationOptions = { showsQueries: true, mergesRenames: true };
    this.#client = new LanguageClient(
      'ormlens',
      'ORM Lens',
      { module: cli, args: ['lsp'], transport: TransportKind.stdio },
      {
        documentSelector: LANGUAGES.map((language) => ({ language, scheme: 'file' })),
        diagnosticCollectionName: 'ormlens',
        initializationOptions,
        middleware,
      },
    );
    this.#client.onNotification(STATUS, (status: Status) => this.#changed.fire(status));
    this.#client.onDidChangeState(({ newState }) => {
      void commands.executeCommand('setContext', 'ormlens.running', newState === State.Running);
      if (newState !== State.Running)
        this.#changed.fire(newState === State.Starting ? 'starting' : 'stopped');
    });
  }

  /** Whether there is a server to ask. If there is none, the user is told why. */
  async isAvailable(): Promise<boolean> {
    if (!(await this.#isWanted())) return false;
    if ([State.Starting, State.Running].includes(this.#client.state)) return true;
    void window.showWarningMessage('ORM Lens has stopped. Run "ORM Lens: Restart the server".');
    return false;
  }

  request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]['params'],
  ): Promise<Requests[Method]['result']> {
    return this.#client.sendRequest(method, params);
  }

  async restart(): Promise<void> {
    if (this.#client.isRunning()) await this.#client.restart();
    else if (await this.#isWanted()) await this.#client.start();
  }

  async stop(): Promise<void> {
    this.#ormUse.dispose();
    if (this.#client.isRunning()) await this.#client.stop();
  }

  async #isWanted(): Promise<boolean> {
    if (await this.#ormUse.check()) return true;
    void window.showInformationMessage(
      'No package in this workspace depends on TypeORM, MikroORM or sequelize-typescript.',
    );
    return false;
  }

  #start(): void {
    // The client has already told the user of a failure, and the status item offers a restart.
    this.#client.start().catch(() => undefined);
  }
}
