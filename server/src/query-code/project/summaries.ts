import { cached } from '../../source/cached';
import type { Contract } from '../summary/contract';
import { fileOf, type FunctionId, type Summary } from '../summary/summary';
import type { FileCode, Unit } from './file-code';

/** Walks nest this deep on the call stack. Deeper callees are done first, and their callers then start again. */
const MAX_NESTING = 16;

class TooDeep extends Error {}

/** A unit whose callees are being summarised, as in Tarjan's search for cycles. */
interface Visit {
  unit: Unit;
  index: number;
  /** The lowest index of an unsettled unit that it leads to. */
  low: number;
}

/**
 * Summarises functions on demand, each after the callees that its walk asks about. Functions that call each
 * other in a cycle know nothing of each other's results, so the outcome is the same whichever is asked for first.
 */
export class Summaries {
  /** Grows whenever a summary is made or dropped. */
  version = 0;
  readonly #files = new Map<string, FileCode | undefined>();
  /** The units that have asked about a function of each file. */
  readonly #askers = new Map<string, Set<Unit>>();
  readonly #unsettled = new Map<Unit, Visit>();
  readonly #stack: Visit[] = [];
  readonly #path: Visit[] = [];
  #nesting = 0;

  constructor(private readonly read: (file: string) => FileCode | undefined) {}

  *known(): Iterable<FileCode> {
    for (const code of this.#files.values()) if (code) yield code;
  }

  /** The functions of a file that are read for their own sake. */
  rootsIn(file: string): Summary[] {
    const code = this.#codeOf(file);
    return code ? (code.roots ??= this.#summariesOf(code.units.filter(({ isRoot }) => isRoot))) : [];
  }

  close(file: string): void {
    this.#files.get(file)?.close();
  }

  allIn(file: string): Summary[] {
    return this.#summariesOf(this.#codeOf(file)?.units ?? []);
  }

  #summariesOf(units: Unit[]): Summary[] {
    for (const unit of units) this.#settle(unit);
    return units.flatMap(({ summaries }) => [...summaries.values()]);
  }

  of(id: FunctionId): Summary | undefined {
    const unit = this.#codeOf(fileOf(id))?.unitOf(id);
    if (unit) this.#settle(unit);
    return unit?.summaries.get(id);
  }

  /** Forgets a file. What was worked out from its functions is kept, until one of their contracts proves to differ. */
  drop(file: string): void {
    for (const unit of this.#files.get(file)?.units ?? []) this.#unlink(unit);
    if (this.#files.delete(file)) this.version++;
    const files = new Set([file]);
    for (const each of files) {
      for (const unit of this.#askers.get(each) ?? []) {
        if (unit.state === 'sure') unit.state = 'doubted';
        unit.code.roots = undefined;
        files.add(unit.code.file);
      }
    }
  }

  #codeOf(file: string): FileCode | undefined {
    return cached(this.#files, file, () => {
      this.version++;
      return this.read(file);
    });
  }

  #settle(unit: Unit): void {
    if (unit.state === 'sure') return;
    this.#begin(unit);
    for (let visit = this.#path.at(-1); visit; visit = this.#path.at(-1)) {
      try {
        this.#nesting = 0;
        this.#work(visit);
      } catch (error) {
        if (error instanceof TooDeep) continue;
        this.#path.length = this.#stack.length = 0;
        this.#unsettled.clear();
        throw error;
      }
    }
  }

  #begin(unit: Unit): Visit {
    const visit = { unit, index: this.#stack.length, low: this.#stack.length };
    this.#unsettled.set(unit, visit);
    this.#stack.push(visit);
    this.#path.push(visit);
    return visit;
  }

  #work(visit: Visit): void {
    const { unit } = visit;
    const stillHolds = (): boolean =>
      [...unit.asked].every(([id, contract]) => areSame(contract, this.#contractFor(visit, id)));
    if (unit.state !== 'doubted' || !stillHolds()) this.#walk(visit);
    // A walk that ran out of stack may have left its callees half done.
    for (const left of this.#path.splice(this.#path.lastIndexOf(visit)).slice(1)) left.unit.state = 'unread';
    if (visit.low < visit.index) return;
    for (const each of this.#stack.splice(visit.index)) {
      this.#unsettled.delete(each.unit);
      if (each.unit.state === 'doubted') each.unit.state = 'sure';
    }
  }

  #walk(visit: Visit): void {
    const { unit } = visit;
    this.#unlink(unit);
    unit.state = 'unread';
    unit.summaries = unit.code.summarise(unit, (id) =>
      cached(unit.asked, id, () => {
        cached(this.#askers, fileOf(id), () => new Set()).add(unit);
        return this.#contractFor(visit, id);
      }),
    );
    unit.state = 'doubted';
    this.version++;
  }

  #contractFor(asker: Visit, id: FunctionId): Contract | undefined {
    const unit = this.#codeOf(fileOf(id))?.unitOf(id);
    if (!unit) return undefined;
    if (unit.state !== 'sure' && !this.#unsettled.has(unit)) {
      const visit = this.#begin(unit);
      if (++this.#nesting > MAX_NESTING) throw new TooDeep();
      this.#work(visit);
      this.#nesting--;
    }
    const cycle = this.#unsettled.get(unit);
    if (cycle) asker.low = Math.min(asker.low, cycle.low);
    return cycle ? undefined : unit.summaries.get(id)?.contract;
  }

  #unlink(unit: Unit): void {
    for (const id of unit.asked.keys()) this.#askers.get(fileOf(id))?.delete(unit);
    unit.asked.clear();
  }
}

const texts = new WeakMap<Contract, string>();

function areSame(a: Contract | undefined, b: Contract | undefined): boolean {
  const textOf = (contract: Contract): string => {
    const text = texts.get(contract) ?? JSON.stringify(contract);
    texts.set(contract, text);
    return text;
  };
  return a === b || (a !== undefined && b !== undefined && textOf(a) === textOf(b));
}
