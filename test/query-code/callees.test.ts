import { expect, test } from 'vitest';
import { defaultConfig } from '../../server/src/config/config';
import { Workspace } from '../../server/src/engine/workspace';
import { normalizePath } from '../../server/src/source/paths';
import { project } from '../support/project';
import { projectOf } from './models';
import { compareWithChecker } from './oracle';

const READ = 'Author.findBy({ id })';

const FILES = {
  base: `export class Base<T> { inherited(id) { return ${READ}; } replaced(id) { return ${READ}; } static shared(id) { return ${READ}; } }`,
  service: `import { Base } from './base';
    export class Service extends Base<Book> {
      replaced(id) { return ${READ}; }
      overloaded(id: string): unknown; overloaded(id: number): unknown; overloaded(id) { return ${READ}; }
      arrow = (id) => ${READ};
      static replaced(id) { return ${READ}; }
      static instance(): Service { return new Service(); }
      #hidden(id) { return ${READ}; }
      async inside(ids) { for (const id of ids) { await this.replaced(id); await super.replaced(id); await this.inherited(id); await this.#hidden(id); } }
    }
    export default new Service();`,
  functions: `export function declared(id) { return ${READ}; }
    export const constant = async (id) => ${READ};
    export const object = { method(id) { return ${READ}; }, declared };
    export namespace Space { export function inner(id) { return ${READ}; } }
    export function create() { async function local(id) { return ${READ}; } return { local, own(id) { return ${READ}; } }; }
    export type Made = ReturnType<typeof create>;
    export const mixin = <T>(base: T) => class { mixed(id) { return ${READ}; } };
    const traced = <F>(target: F): F => target;
    export const wrapped = traced(async (id) => ${READ});`,
  index: `export * from './functions'; export { Service as Renamed, default as single } from './service';`,
  app: `import { constant, create, declared, mixin, object, Renamed, single, Space, wrapped, type Made } from './index';
    import * as all from './functions';
    interface Context { services: { main: Renamed } }
    class Mixed extends mixin(Object) {}
    export class App {
      made = new Renamed();
      constructor(private service: Renamed, private mixed: Mixed) {}
      async run(ids: number[], { services }: Context, given: Made, inline: import('./service').Service, maybe?: Renamed) {
        const near = (id) => ${READ};
        for (const id of ids) {
          await this.service.inherited(id); await this.service.replaced(id); await this.service.overloaded(id);
          await this.service.arrow(id); await this.made.replaced(id); await this.mixed.mixed(id);
          await Renamed.replaced(id); await Renamed.shared(id); await Renamed.instance().replaced(id);
          await single.replaced(id); await services.main.replaced(id); await (maybe ?? this.service).replaced(id);
          await declared(id); await constant(id); await object.method(id); await object.declared(id);
          await all.declared(id); await Space.inner(id); await wrapped(id); await near(id);
          await create().local(id); await given.own(id); await inline.arrow(id);
        }
      }
    }`,
};

test("each call leads to the function that TypeScript's checker names", () => {
  const { agreed, missed, wrong } = compareWithChecker(project(projectOf('typeorm', FILES)).workspace);
  expect({ agreed: agreed.length, missed, wrong }).toEqual({ agreed: 26, missed: [], wrong: [] });
});

// The method of docs/accuracy.md.
const folder = process.env.ORMLENS_APPLICATION;

test.runIf(folder)('so do nine in ten in an application', { timeout: 1_800_000 }, () => {
  const root = normalizePath(folder);
  const { agreed, missed, wrong, resolved } = compareWithChecker(
    new Workspace(root, () => defaultConfig(root)),
  );
  console.log({ agreed: agreed.length, missed, resolved });
  expect(wrong).toEqual([]);
  expect(agreed.length / (agreed.length + missed.length)).toBeGreaterThanOrEqual(0.9);
});
