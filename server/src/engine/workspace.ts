import type { ConfigLookup } from '../config/config';
import { FactStore } from '../facts/fact-store';
import { Program } from '../facts/program';
import type { Finding, Notice, Place, Span } from '../findings/finding';
import { byPosition } from '../findings/order';
import type { EntityGraph } from '../model/graph';
import { GraphBuilder } from '../orms/graph/graph-builder';
import { ormOfModule } from '../orms/registry';
import { DISABLE_MARK } from '../policy/disable-comments';
import { Trees } from '../query-code/project/trees';
import { QueryCodeIndex } from '../query-code/query-code-index';
import type { PathMention } from '../query-code/summary/names';
import { mappingRules } from '../rules/mapping/index';
import type { Keying } from '../rules/support/index-by';
import { concreteEntities } from '../rules/support/per-graph';
import { queryCodeRules } from '../rules/query-code/index';
import { keyingsIn } from '../rules/query-code/index-by-not-unique';
import { Files } from '../source/files';
import { readLayout } from '../source/layout';
import { belongsToProject } from '../source/listing';
import { isSourceFile } from '../source/paths';
import type { SourceText } from '../source/source-text';
import { TextSearch } from '../source/text-search';
import type { CheckResult } from './check-result';
import { runRules, type Locate } from './findings';
import { MappingChecks } from './mapping-checks';

/** One project, as the CLI and the language server both see it. It reads lazily and keeps what an edit leaves valid. */
export class Workspace {
  readonly #files = new Files();
  readonly #trees = new Trees();
  readonly #facts = new FactStore(this.#files, (source, tree) => this.#trees.offer(source, tree));
  readonly #mappingChecks = new MappingChecks(mappingRules);
  #program?: Program;
  #builder?: GraphBuilder;
  #graph?: EntityGraph;
  #queryCode?: QueryCodeIndex;
  #disables?: TextSearch;

  constructor(
    readonly root: string,
    readonly configFor: ConfigLookup,
    /** Paths that were asked for by name, which are read even if git ignores them. */
    private readonly named: string[] = [],
  ) {}

  /** An editor's unsaved text; undefined goes back to the disk. */
  setText(file: string, text: string | undefined): void {
    const before = this.#files.text(file)?.text;
    this.#files.setText(file, text);
    if (before !== this.#files.text(file)?.text) this.#changed(file);
  }

  /** A file or folder was created, changed or deleted on the disk. */
  pathChanged(path: string): void {
    this.#files.forget(path);
    this.#changed(path);
  }

  files(): string[] {
    return [...this.program().layout.sources];
  }

  text(file: string): SourceText | undefined {
    return this.#files.text(file);
  }

  hasSyntaxErrors(file: string): boolean {
    return this.#facts.factsOf(file)?.hasSyntaxErrors ?? false;
  }

  locate(span: Span): Place | undefined {
    return this.text(span.file)?.placeOf(span);
  }

  graph(): EntityGraph {
    this.#builder ??= new GraphBuilder(this.program(), this.configFor);
    return (this.#graph ??= this.#builder.build());
  }

  findings(reported: (file: string) => boolean): Finding[] {
    const locate: Locate = (span) => this.locate(span);
    const findings = [
      ...this.#mappingChecks.run(this.graph(), locate),
      ...runRules(queryCodeRules, this.#index().read(this.graph(), reported), locate),
    ];
    return findings.filter(({ file }) => reported(file)).sort(byPosition);
  }

  /** The findings in query code that have their other end in one of these files, wherever they stand. */
  findingsEndingIn(files: string[]): Finding[] {
    const code = this.#index().read(this.graph(), () => true);
    return runRules(queryCodeRules, code, (span) => this.locate(span)).filter(({ otherEnds }) =>
      otherEnds?.some(({ file }) => files.includes(file)),
    );
  }

  /** The files that were skipped in what has been read so far. */
  notices(reported: (file: string) => boolean): Notice[] {
    return this.#files.notices().filter(({ file }) => file === undefined || reported(file));
  }

  filesWithDisables(): string[] {
    const { sources } = this.program().layout;
    this.#disables ??= new TextSearch(sources, this.#files, (text) => text.includes(DISABLE_MARK));
    return [...this.#disables.found];
  }

  /** The findings, with an account of what was checked. */
  check(reported: (file: string) => boolean = () => true): CheckResult {
    const graph = this.graph();
    const findings = this.findings(reported);
    const entities = concreteEntities(graph).filter(({ span }) => reported(span.file));
    const unresolved = graph.unresolved.flatMap(({ span, ...rest }) => {
      const place = reported(span.file) && this.locate(span);
      return place ? [{ ...place, ...rest }] : [];
    });
    // An inherited relation is written once, however many entities have it.
    const relations = new Set<Span>();
    for (const entity of entities) for (const { span } of entity.relations) relations.add(span);
    return {
      findings,
      summary: {
        files: this.files().filter(reported).length,
        entities: entities.length,
        relations: relations.size,
        unresolved: unresolved.length,
      },
      unresolved,
      notices: this.notices(reported),
    };
  }

  /** The names of properties in a file's query code. */
  pathMentions(file: string): PathMention[] {
    return this.#index().pathMentions(this.graph(), file);
  }

  /** Every place in query code where entities are keyed by a field, whether or not that is unique. */
  keyings(reported: (file: string) => boolean = () => true): Keying[] {
    return keyingsIn(this.#index().read(this.graph(), reported));
  }

  program(): Program {
    const isLibrary = (module: string): boolean => ormOfModule(module) !== undefined;
    return (this.#program ??= new Program(
      readLayout(this.root, this.#files, this.named),
      this.#files,
      this.#facts,
      isLibrary,
    ));
  }

  #index(): QueryCodeIndex {
    return (this.#queryCode ??= new QueryCodeIndex(this.program(), this.#trees));
  }

  #changed(path: string): void {
    this.#graph = undefined;
    const wasListed = this.#program?.layout.sources.has(path);
    const isListed = this.#files.isFile(path) && belongsToProject(this.root, path, this.#files);
    if (isSourceFile(path) && wasListed === isListed) {
      this.#builder?.edited(path);
      this.#queryCode?.edited(path);
      this.#disables?.edited(path);
    } else {
      this.#trees.shed();
      // Imports may now lead elsewhere. Parsed files are kept.
      this.#program = this.#builder = this.#queryCode = this.#disables = undefined;
    }
  }
}
