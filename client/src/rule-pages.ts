import {
  commands,
  languages,
  Uri,
  window,
  workspace,
  type Diagnostic,
  type Disposable,
  type QuickPickItem,
} from 'vscode';

/**
 * Shows a rule's page, from the copy that ships with the extension. A diagnostic links to the same file,
 * which `workbench.editorAssociations` in package.json opens as a preview.
 */
export function registerRulePages(extension: Uri): Disposable {
  const folder = Uri.joinPath(extension, 'docs', 'rules');
  const pageOf = (rule: string): Uri => Uri.joinPath(folder, `${rule}.md`);
  const describe = async (rule: string): Promise<QuickPickItem> => {
    const [, summary] = new TextDecoder().decode(await workspace.fs.readFile(pageOf(rule))).split(/\n\s*\n/);
    return { label: rule, description: summary?.replaceAll('`', '') };
  };

  return commands.registerCommand('ormlens.explain', async () => {
    const rules = (await workspace.fs.readDirectory(folder)).flatMap(
      ([name]) => /^[a-z-]+(?=\.md$)/.exec(name) ?? [],
    );
    const known = rules.find((rule) => rule === ruleAtCursor());
    const options = { title: 'Explain a rule', matchOnDescription: true };
    const rule = known ?? (await window.showQuickPick(Promise.all(rules.map(describe)), options))?.label;
    if (rule) await commands.executeCommand('markdown.showPreviewToSide', pageOf(rule));
  });
}

function ruleAtCursor(): string | number | undefined {
  const editor = window.activeTextEditor;
  if (!editor) return undefined;
  const isHere = ({ source, range }: Diagnostic): boolean =>
    source === 'ormlens' && range.contains(editor.selection.active);
  const code = languages.getDiagnostics(editor.document.uri).find(isHere)?.code;
  return typeof code === 'object' ? code.value : code;
}
