import { expect } from 'vitest';
import { editsOf } from '../../server/src/engine/fixing';
import { applyEdits } from '../../server/src/fixes/text/draft';
import { project } from '../support/project';

/** The name under which test/support/project.ts knows each stack's dependencies. */
const ORM_OF = {
  'typeorm-0.3': 'typeorm-0.3',
  'typeorm-1': 'typeorm',
  'mikro-orm-6': 'mikro-orm',
  'mikro-orm-7': 'mikro-orm-7',
  sequelize: 'sequelize',
};

const MIKRO_CORE = ['@mikro-orm/core', /\b(?:Collection|EntitySchema|defineEntity|p(?=\.))\b/g];
const DECORATOR = /(?<=^\s*@|\) @|\{ @|; @|@\w+ @)[A-Z]\w+/gm;
const TYPEORM = [['typeorm', DECORATOR, /\bEntitySchema\b/g]];
const IMPORTS = {
  'typeorm-0.3': TYPEORM,
  'typeorm-1': TYPEORM,
  'mikro-orm-6': [[...MIKRO_CORE, DECORATOR]],
  'mikro-orm-7': [MIKRO_CORE, ['@mikro-orm/decorators/legacy', DECORATOR]],
  sequelize: [['sequelize-typescript', DECORATOR, /\b(?:Model|DataType)\b/g]],
};
const ORM_IMPORT = /^import .* from '(?:typeorm|@mikro-orm\/.*|sequelize.*)';\n/gm;
const CHANGE = /⟦([^]*?)→([^]*?)⟧/g;

/** Source in which each `⟦old→new⟧` marks what a fix must change, as the text before and after. */
export function beforeAndAfter(marked) {
  const indent = /^\n( *)/.exec(marked)?.[1];
  const text = indent === undefined ? marked : `${marked.replaceAll(`\n${indent}`, '\n').trim()}\n`;
  return { before: text.replace(CHANGE, '$1'), after: text.replace(CHANGE, '$2') };
}

function importsFor(text, stack) {
  return IMPORTS[stack]
    .map(([module, ...patterns]) => {
      const names = [...new Set(patterns.flatMap((pattern) => text.match(pattern) ?? []))].sort();
      return names.length > 0 ? `import { ${names.join(', ')} } from '${module}';\n` : '';
    })
    .join('');
}

/**
 * Opens a case as a project. A file that does not mention the ORM's module is given its imports from it,
 * and is compared without them: the compiler is what checks those.
 */
export function open(stack, { files, compilerOptions, hasImports }) {
  const sources = Object.entries(typeof files === 'string' ? { 'app.ts': files } : files).map(
    ([name, marked]) => {
      if (!/\.[cm]?tsx?$/.test(name)) return { name, before: marked };
      const { before, after } = beforeAndAfter(marked);
      const header =
        hasImports || /from ["'](?:typeorm|@mikro-orm|sequelize-)/.test(before)
          ? ''
          : importsFor(before, stack);
      return { name, before: header + before, after, hidesImports: header !== '' };
    },
  );
  const written = Object.fromEntries(sources.map(({ name, before }) => [name, before]));
  return { ...project(written, { orm: ORM_OF[stack], compilerOptions }), sources };
}

/** The fix that a case is about: one of a rule's findings, or the refactoring on a relation. */
export function fixOf(workspace, { rule, title = '', inverseOf }) {
  if (inverseOf) {
    const [name, ...path] = inverseOf.split('.');
    const entity = [...workspace.graph().entities.values()].find((each) => each.name === name);
    return {
      fix: { changes: [{ kind: 'add-other-side', member: { entity: entity.id, path: path.join('.') } }] },
    };
  }
  const offers = workspace
    .check()
    .findings.filter((finding) => finding.rule === rule)
    .flatMap((finding) => finding.fixes.map((fix) => ({ finding, fix })));
  const offer = offers.find(({ fix }) => fix.title.includes(title));
  expect(offer, `a fix of ${rule} among: ${offers.map(({ fix }) => fix.title).join('; ')}`).toBeDefined();
  return offer;
}

export function apply(workspace, edits) {
  for (const file of new Set(edits.map((edit) => edit.file))) {
    const own = edits.filter((edit) => edit.file === file);
    own.forEach((edit, at) => expect(edit.start).toBeGreaterThan(own[at - 1]?.end ?? -1));
    workspace.setText(file, applyEdits(workspace.text(file).text, own));
  }
}

/** Applies a case's fix, and sees the marked text, the finding gone and nothing new. Gives the files, before and after. */
export function expectFix(stack, example) {
  const { workspace, path, sources } = open(stack, example);
  const problems = () => workspace.check().findings;
  const nameOf = ({ rule, subject }) => `${rule} ${subject}`;
  const { finding, fix } = fixOf(workspace, example);
  const known = problems()
    .filter(({ severity }) => severity !== 'info')
    .map(nameOf);
  const edits = editsOf(workspace, fix);
  expect(edits, 'the edits').toBeDefined();
  apply(workspace, edits);

  const textOf = (name) => workspace.text(path(name)).text;
  for (const { name, after, hidesImports } of sources.filter(({ after }) => after !== undefined))
    expect(hidesImports ? textOf(name).replace(ORM_IMPORT, '') : textOf(name)).toBe(after);
  if (finding) {
    expect(fix.safe).toBe(example.safe ?? false);
    expect(problems().map(nameOf)).not.toContain(nameOf(finding));
  }
  const fresh = problems().filter((each) => each.severity !== 'info' && !known.includes(nameOf(each)));
  expect(fresh.map(({ message }) => message)).toEqual([]);
  return {
    before: Object.fromEntries(sources.map(({ name, before }) => [name, before])),
    after: Object.fromEntries(sources.map(({ name }) => [name, textOf(name)])),
  };
}

export function expectNoFix(stack, example) {
  const { workspace } = open(stack, example);
  expect(editsOf(workspace, fixOf(workspace, example).fix)).toBeUndefined();
}
