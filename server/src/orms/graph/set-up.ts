import type { Evaluator } from '../../facts/evaluator';
import { unknown, type Value } from '../../facts/values';
import type { Behaviour, Switch } from '../../model/behaviour';
import type { Package } from '../../source/packages';
import { isTestFile, relativePath } from '../../source/paths';
import type { Orm } from '../orm';
import { ormOfModule, orms } from '../registry';

const OPTIONS = orms.flatMap(({ setUp }) => setUp.options);
const SWITCHES = orms.flatMap(({ behaviourOf }) => behaviourOf(undefined).switches);
// Looking back from the punctuation takes half the time of trying each name at each letter.
const optionsPattern = (names: string[]): RegExp => new RegExp(`[:,](?<=\\b(?:${names.join('|')})\\s*.)`);
const SETS_OPTION = optionsPattern(OPTIONS);
/** One pass rules out nearly every file of a repository. */
const MAY_SET_UP = optionsPattern([...OPTIONS, ...SWITCHES.map(({ option }) => option)]);

/** The code that configures an ORM, found by its text. */
export class SetUpCode {
  readonly #files: Set<string>;

  constructor(private readonly evaluator: Evaluator) {
    this.#files = new Set([...evaluator.program.layout.sources].filter((file) => this.#setsUp(file)));
  }

  /** Whether a file is, or until now was, part of it. */
  includes(file: string): boolean {
    return this.#files.has(file) || this.#setsUp(file);
  }

  /** The values that an option is given for a package. */
  valuesOf(option: string, orm: Orm, owner: Package): Value[] {
    if (!orm.setUp.options.includes(option)) return [];
    const valuesIn = (file: string): Value[] =>
      (orm.setUp.mention.test(this.#textOf(file)) ? (this.evaluator.program.facts(file)?.settings ?? []) : [])
        .filter(({ name }) => name === option)
        .map(({ value }) => this.evaluator.evaluate(value))
        .filter((value) => !belongsToAnother(value, orm));
    const near = this.#nearest(owner, valuesIn);
    // An application may join these entities to another package's set-up, or keep the two apart.
    return near.length > 0
      ? near
      : this.#beside(owner)
          .flatMap(valuesIn)
          .map(({ span }) => unknown(span));
  }

  parsesNumbers(owner: Package): boolean {
    return this.#holds(owner, setsNumberParser);
  }

  /** An ORM's behaviour as a package's set-up changes it. */
  adjust(behaviour: Behaviour, owner: Package): Behaviour {
    return behaviour.switches
      .filter((each) => this.#holds(owner, (text) => isSwitchedOn(each, text)))
      .reduce((result, { changes }) => ({ ...result, ...changes }), behaviour);
  }

  #holds(owner: Package, test: (text: string) => boolean): boolean {
    return this.#nearest(owner, (file) => (test(this.#textOf(file)) ? [file] : [])).length > 0;
  }

  /** What the package's own files give, else what those give of the packages that it uses or that use it. */
  #nearest<T>(owner: Package, read: (file: string) => T[]): T[] {
    const { packages } = this.evaluator.program.layout;
    const readIn = (isIn: (other: Package) => boolean): T[] =>
      [...this.#files].filter((file) => isIn(packages.of(file))).flatMap(read);
    const own = readIn((other) => other === owner);
    if (own.length > 0) return own;
    return readIn(
      (other) =>
        packages.reachOf(other).has(owner) ||
        packages.reachOf(owner).has(other) ||
        packages.enclosing(owner).includes(other),
    );
  }

  /** The files of the other packages that a user of this one uses. */
  #beside(owner: Package): string[] {
    const { packages } = this.evaluator.program.layout;
    const reaches = packages.all.map((each) => packages.reachOf(each)).filter((reach) => reach.has(owner));
    return [...this.#files].filter((file) => reaches.some((reach) => reach.has(packages.of(file))));
  }

  #setsUp(file: string): boolean {
    const text = this.#textOf(file);
    const setsOption =
      MAY_SET_UP.test(text) && (SETS_OPTION.test(text) || SWITCHES.some((each) => isSwitchedOn(each, text)));
    return (
      (setsOption || setsNumberParser(text)) &&
      !isTestFile(relativePath(this.evaluator.program.layout.root, file))
    );
  }

  #textOf(file: string): string {
    return this.evaluator.program.files.text(file)?.text ?? '';
  }
}

function setsNumberParser(text: string): boolean {
  // A search that starts at a capital is several times quicker.
  return (text.includes('TypeP') || text.includes('Int8')) && /setTypeParser|parseInt8/.test(text);
}

function isSwitchedOn({ option, value, beside }: Switch, text: string): boolean {
  const written = new RegExp(`\\b${option}\\s*:\\s*(\\S+)`).exec(text)?.[1];
  return written !== undefined && value.test(written) && beside?.test(text) !== false;
}

/** The class of `new Strategy()`, or the value itself. */
export function sourceOf(value: Value): Value {
  return value.kind === 'call' ? value.callee : value;
}

function belongsToAnother(value: Value, orm: Orm): boolean {
  const source = sourceOf(value);
  return source.kind === 'external' && (ormOfModule(source.module) ?? orm) !== orm;
}
