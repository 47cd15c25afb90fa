import type { AsyncLocalStorage } from 'node:async_hooks';
import type { EventEmitter } from 'node:events';
import net from 'node:net';
import { safely, type Method, type Patch } from './patch';

/** Gives each incoming request of an HTTP, HTTPS or HTTP/2 server a context. Returns how to stop. */
export function watchRequests<T>(contexts: AsyncLocalStorage<T>, newContext: () => T): () => void {
  const server: object = net.Server.prototype;
  const before = Object.getOwnPropertyDescriptor(server, 'emit');
  function emit(this: EventEmitter, ...args: [string, EventEmitter]): unknown {
    // Looked up each time, since `domain` and tracers replace it.
    const original = (before?.value ?? (Object.getPrototypeOf(server) as { emit: Method }).emit) as Method;
    const context = args[0] === 'request' ? safely(() => follow(args[1], contexts, newContext())) : undefined;
    if (context === undefined) return original.apply(this, args);
    return contexts.run(context, Reflect.apply, original, this, args) as unknown;
  }
  Object.defineProperty(server, 'emit', { value: emit, configurable: true, writable: true });
  return () =>
    void (before ? Object.defineProperty(server, 'emit', before) : Reflect.deleteProperty(server, 'emit'));
}

/** Fastify's `inject` hands a request to the router with no server between. */
export function injectedRequestPatch<T>(contexts: AsyncLocalStorage<T>, newContext: () => T): Patch {
  const inContext = (route: Method): Method =>
    new Proxy(route, {
      apply: (_, server, args: [EventEmitter]) =>
        contexts.run(follow(args[0], contexts, newContext()), Reflect.apply, route, server, args) as unknown,
    });
  return {
    file: 'light-my-request/index.js',
    apply(inject: Method, _, module) {
      module.exports = new Proxy(inject, {
        apply: (_, self, [route, ...rest]: unknown[]) =>
          inject.call(self, typeof route === 'function' ? inContext(route as Method) : route, ...rest),
      });
    },
  };
}

/** A request's body arrives in the context of its connection, and the handler often goes on from there. */
function follow<T>(request: EventEmitter, contexts: AsyncLocalStorage<T>, context: T): T {
  const original = (request as { emit: Method }).emit;
  const value = (...args: unknown[]): unknown =>
    contexts.run(context, Reflect.apply, original, request, args);
  Object.defineProperty(request, 'emit', { value, configurable: true, writable: true });
  return context;
}
