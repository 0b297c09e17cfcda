import { createHash } from 'node:crypto';
import ts from 'typescript';

// prettier-ignore
const OPERATORS = {
  '+': ['-'], '-': ['+'], '*': ['/'], '/': ['*'], '%': ['*'], '**': ['*'],
  '+=': ['-='], '-=': ['+='], '*=': ['/='], '/=': ['*='],
  '<': ['<=', '>='], '<=': ['<', '>'], '>': ['>=', '<='], '>=': ['>', '<'], '===': ['!=='], '!==': ['==='],
  '&&': ['||'], '||': ['&&'], '??': ['&&'],
};
// prettier-ignore
const OPPOSITES = new Map([['min', 'max'], ['floor', 'ceil'], ['some', 'every'], ['find', 'findLast']]
  .flatMap(([a, b]) => [[a, b], [b, a]]));
const DROPPED_CALLS = ['filter', 'sort', 'slice', 'reverse', 'trim', 'toLowerCase', 'toUpperCase'];

const text = (node) => node.getText();
const isCondition = (node) =>
  node.parent.condition === node || (ts.isIfStatement(node.parent) && node.parent.expression === node);
const isAssignedTo = (node) => node.parent.left === node && text(node.parent.operatorToken) === '=';

function wrongCalls(call) {
  if (!ts.isPropertyAccessExpression(call.expression) || ts.isOptionalChain(call)) return [];
  const [receiver, name] = [text(call.expression.expression), call.expression.name.text];
  const given = call.arguments.map(text).join(', ');
  if (OPPOSITES.has(name)) return [`${receiver}.${OPPOSITES.get(name)}(${given})`];
  if (receiver === 'Math') return ['abs', 'sqrt'].includes(name) ? [given] : [];
  return DROPPED_CALLS.includes(name) ? [receiver] : [];
}

/** What a slip might put in the place of an expression. Wording is left alone. */
function wrongForms(node) {
  if (ts.isBinaryExpression(node)) {
    const others = OPERATORS[text(node.operatorToken)] ?? [];
    return others.map((operator) => `(${text(node.left)}) ${operator} (${text(node.right)})`);
  }
  if (ts.isPrefixUnaryExpression(node) && /^(!|-[^-])/.test(text(node))) return [text(node.operand)];
  if (ts.isNumericLiteral(node) && node.parent.name !== node) return [String(Number(node.text) + 1)];
  if (node.kind === ts.SyntaxKind.TrueKeyword) return ['false'];
  if (node.kind === ts.SyntaxKind.FalseKeyword) return ['true'];
  if (ts.isArrayLiteralExpression(node) && node.elements.length > 1 && !isAssignedTo(node)) {
    return [`[${node.elements.slice(0, -1).map(text).join(', ')}]`];
  }
  if (ts.isCallExpression(node)) return ts.isExpressionStatement(node.parent) ? ['undefined'] : wrongCalls(node);
  return [];
}

export const digest = (...parts) => createHash('sha256').update(parts.join('\n')).digest('hex').slice(0, 8);

/** Every fault that a file allows, outermost first. An id depends on no line number, so it outlasts other edits. */
export function faultsIn(file: string, source: string) {
  const tree = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true);
  const faults = [];
  const seen = new Map();
  function visit(node) {
    if (ts.isTypeNode(node) || ts.isImportDeclaration(node)) return;
    const constants = !isCondition(node) ? [] : ts.isForStatement(node.parent) ? ['false'] : ['true', 'false'];
    for (const wrong of [...constants, ...wrongForms(node)]) {
      const key = digest(file, text(node), wrong);
      seen.set(key, (seen.get(key) ?? 0) + 1);
      const line = tree.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      const id = digest(key, seen.get(key));
      faults.push({ id, file, line, start: node.getStart(), end: node.end, right: text(node), wrong });
    }
    node.forEachChild(visit);
  }
  tree.forEachChild(visit);
  return faults;
}

/** The source with each of its faults behind a switch, so that it is compiled once for them all. */
export function withSwitches(source: string, faults) {
  const insertions = [
    ...faults.map(({ end }) => [end, ')']),
    ...faults.map(({ index, start, wrong }) => [start, `(isFaulty(${index}) ? (${wrong}) : `]),
  ].sort(([a], [b]) => a - b);
  const pieces = insertions.map(([at, added], i) => source.slice(insertions[i - 1]?.[0] ?? 0, at) + added);
  return pieces.join('') + source.slice(insertions.at(-1)?.[0] ?? 0);
}
