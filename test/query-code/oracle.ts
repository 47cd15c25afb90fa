import ts from 'typescript';
import { Trees } from '../../server/src/query-code/project/trees';
import { QueryCodeIndex } from '../../server/src/query-code/query-code-index';
import { isRead } from '../../server/src/query-code/summary/steps';

// Holds our resolution of calls against TypeScript's checker, which the product itself never uses.

const CALLBACK_LOOP = /^(?:map|flatMap|forEach|reduce|filter|some|every)$/;

/**
 * Of the calls in loops that lead to a read by the checker's resolution, `agreed` are those that we resolve to the
 * same function, and `missed` those that we leave unknown. `wrong` has every call, anywhere, that we resolve to another.
 */
export function compareWithChecker(workspace) {
  const program = workspace.program();
  const code = new QueryCodeIndex(program, new Trees()).read(workspace.graph(), () => true);
  const checked = checkedProgram(workspace);
  const checker = checked.getTypeChecker();
  const idOf = (node) => program.facts(node.getSourceFile().fileName)?.functions.get(node.pos);
  const targets = new Map();
  const targetOf = (call) => targets.get(call) ?? targets.set(call, declarationOf(call, checker)).get(call);

  const ours = new Map();
  for (const { steps } of code.functions)
    for (const step of steps)
      if (step.kind === 'query' || (step.kind === 'call' && step.callee))
        ours.set(`${step.span.file}:${step.span.end}`, step);

  const leads = new Map();
  const leadsToRead = (first) => {
    const seen = new Set([first]);
    for (const node of seen) {
      if (leads.get(node) === false) continue;
      const steps = (idOf(node) && code.summaryOf(idOf(node))?.steps) || [];
      if (leads.get(node) || steps.some((step) => step.kind === 'query' && isRead(step))) return true;
      for (const call of callsIn(node)) if (targetOf(call)?.body) seen.add(targetOf(call));
    }
    for (const node of seen) leads.set(node, false);
    return false;
  };

  const result = { agreed: [], missed: [], wrong: [], resolved: 0 };
  for (const file of workspace.files().filter((each) => /serving|command/.test(code.purposeOf(each)))) {
    const tree = checked.getSourceFile(file);
    for (const call of tree ? callsIn(tree) : []) {
      const step = ours.get(`${file}:${call.expression.end}`);
      if (!step && !isInLoop(call)) continue;
      const target = targetOf(call);
      const place = `${file.slice(workspace.root.length + 1)}:${tree.getLineAndCharacterOfPosition(call.expression.end).line + 1} ${call.expression.getText().replace(/\s+/g, '')}`;
      const isSame = step?.kind === 'call' && target?.body && isFunction(step.callee, target, idOf(target));
      if (step?.kind === 'call' && target?.body) result.resolved++;
      if (step?.kind === 'call' && target?.body && !isSame) result.wrong.push(`${place} ${step.callee}`);
      else if (target?.body && isInLoop(call) && leads.set(target, leadsToRead(target)).get(target))
        result[step ? 'agreed' : 'missed'].push(place);
    }
  }
  return result;
}

/** A function that no name leads to from outside goes by its position. */
function isFunction(callee, node, id) {
  return callee === (id ?? `${node.getSourceFile().fileName}#${node.pos}`);
}

function checkedProgram(workspace) {
  const options = {
    target: ts.ScriptTarget.ES2022,
    jsx: ts.JsxEmit.Preserve,
    experimentalDecorators: true,
    strict: true,
    noEmit: true,
    types: [],
  };
  const host = ts.createCompilerHost(options, true);
  // As for the product, no package is installed, and a workspace's packages lead to their sources.
  host.resolveModuleNameLiterals = (literals, from) =>
    literals.map(({ text }) => {
      const resolvedFileName = workspace.program().layout.modules.resolve(text, from);
      const extension = resolvedFileName?.endsWith('x') ? '.tsx' : '.ts';
      return { resolvedModule: resolvedFileName && { resolvedFileName, extension } };
    });
  return ts.createProgram(workspace.files(), options, host);
}

/** The function whose signature a call has. For an overload, that is its implementation. */
function declarationOf(call, checker) {
  // A constant may borrow another function's signature, as in `const safe: typeof load = …`.
  const { initializer, type } = checker.getSymbolAtLocation(call.expression)?.valueDeclaration ?? {};
  if (type && ts.isTypeQueryNode(type) && initializer && ts.isFunctionLike(initializer)) return initializer;
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration?.name || declaration.body) return declaration;
  const all = checker.getSymbolAtLocation(declaration.name)?.declarations ?? [];
  return all.find((each) => each.body) ?? declaration;
}

function callsIn(root) {
  const calls = [];
  const visit = (node) => {
    if (ts.isCallExpression(node)) calls.push(node);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(root, visit);
  return calls;
}

function isInLoop(call) {
  for (let node = call; node.parent; node = node.parent) {
    const { parent } = node;
    if (ts.isIterationStatement(parent, false) && parent.statement === node) return true;
    if (!ts.isFunctionLike(node)) continue;
    if (!ts.isCallExpression(parent)) return false;
    if (ts.isPropertyAccessExpression(parent.expression) && CALLBACK_LOOP.test(parent.expression.name.text))
      return true;
  }
  return false;
}
