import type { ChangeOf } from '../../findings/fix';
import { unclear } from '../../orms/spelling';
import { bindingsOf } from '../imports/bindings';
import { ensureImport, removeImport } from '../imports/declarations';
import type { Patch } from '../patch';
import { spellingOf } from '../spellings';
import { quoted } from '../text/style';

export function moveImport(patch: Patch, { span }: ChangeOf<'move-import'>): void {
  const imports = patch.graph.imports.filter((each) => each.span.file === span.file);
  const {
    setting,
    module: from,
    name,
  } = imports.find((each) => each.span.start === span.start) ?? unclear('no import');
  const draft = patch.draft(span.file);
  const { any, usual } = spellingOf(setting).modulesOf(name, setting);
  if (any.test(from)) unclear('this version still has it there');
  const module =
    patch.graph.imports.find(
      (each) => each.setting.packageFolder === setting.packageFolder && any.test(each.module),
    )?.module ?? usual;
  const moved = setting.behaviour.removedApi.find(
    ({ kind, names }) => kind === 'import' && names.includes(name),
  )?.names;
  const present = bindingsOf(draft.tree).filter((each) => each.module === from);
  const moving = present.filter(({ imported }) => moved?.includes(imported));
  const [first] = moving;
  if (first && present.every((each) => moving.includes(each) && each.declaration === first.declaration))
    return draft.replace(first.declaration.moduleSpecifier, quoted(module, draft.style));
  for (const { local, imported, typeOnly } of moving) {
    removeImport(draft, bindingsOf(draft.tree).find((each) => each.local === local) ?? unclear('no import'));
    ensureImport(draft, { local, imported, typeOnly, module });
  }
}
