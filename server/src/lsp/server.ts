import {
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
} from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import { serverCapabilities } from './capabilities';
import { codeActions } from './features/code-actions';
import { codeLenses } from './features/code-lenses';
import { executeCommand } from './features/commands';
import { completion } from './features/completion';
import { definition } from './features/definition';
import { diagram } from './features/diagram';
import { hover } from './features/hover';
import { otherSide } from './features/other-side';
import { queries } from './features/queries';
import { references } from './features/references';
import { prepareRename, rename } from './features/rename';
import { Session } from './session';
import { Sync } from './sync';

const NOT_INITIALIZED = new ResponseError(
  ErrorCodes.ServerNotInitialized,
  'The server has not been initialized.',
);
const CANCELLED = new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');

export function startServer(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  let running: { session: Session; sync: Sync } | undefined;
  let refusal = NOT_INITIALIZED;

  const serve =
    <Params, Result>(handler: (params: Params, session: Session) => Result) =>
    (params: Params, token?: CancellationToken): Result => {
      if (!running) throw refusal;
      // Handlers run to their end, so only a request that is still waiting can be spared.
      if (token?.isCancellationRequested) throw CANCELLED;
      running.sync.catchUp();
      return handler(params, running.session);
    };

  connection.onInitialize((params) => {
    if (running || refusal !== NOT_INITIALIZED)
      throw new ResponseError(ErrorCodes.InvalidRequest, 'The server can be initialized only once.');
    const session = new Session(params);
    running = { session, sync: new Sync(connection, session) };
    return { capabilities: serverCapabilities(session), serverInfo: { name: 'ormlens', version } };
  });
  connection.onInitialized(() => running?.sync.start());
  connection.onShutdown(() => {
    if (!running) throw refusal;
    running.sync.stop();
    running = undefined;
    refusal = new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.');
  });

  connection.onCodeAction(serve(codeActions));
  connection.onCodeLens(serve(codeLenses));
  connection.onExecuteCommand(serve((params, session) => executeCommand(params, session, connection)));
  connection.onCompletion(serve(completion));
  connection.onHover(serve(hover));
  connection.onDefinition(serve(definition));
  connection.onReferences(serve(references));
  connection.onPrepareRename(serve(prepareRename));
  connection.onRenameRequest(serve(rename));
  connection.onRequest('ormlens/queries', serve(queries));
  connection.onRequest('ormlens/otherSide', serve(otherSide));
  connection.onRequest('ormlens/diagram', serve(diagram));
  connection.listen();
}
