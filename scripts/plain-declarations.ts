import { parseSync, Visitor, type ESTree, type Plugin } from 'vite';

/** Each name with its value, if the declarator takes an array apart only to name what was just put in it. */
function pairsOf({ id, init }: ESTree.VariableDeclarator): [ESTree.Span, ESTree.Span][] | undefined {
  if (id.type !== 'ArrayPattern' || init?.type !== 'ArrayExpression') return undefined;
  const pairs = id.elements.flatMap((name, i): [ESTree.Span, ESTree.Span][] => {
    const value = init.elements[i];
    return name?.type === 'Identifier' && value && value.type !== 'SpreadElement' ? [[name, value]] : [];
  });
  return pairs.length > 0 && pairs.length === id.elements.length && pairs.length === init.elements.length
    ? pairs
    : undefined;
}

/** `const [a, b] = [x, y]` as `const a = x, b = y`. */
export function withPlainDeclarations(code: string): string {
  const edits: { start: number; end: number; text: string }[] = [];
  function rewrite(declarator: ESTree.VariableDeclarator): void {
    const pairs = pairsOf(declarator);
    if (!pairs) return;
    // Only the text between the values changes, since a value may hold declarations of its own.
    let { start } = declarator;
    pairs.forEach(([name, value], i) => {
      edits.push({ start, end: value.start, text: `${i > 0 ? ', ' : ''}${code.slice(name.start, name.end)} = ` });
      start = value.end;
    });
    edits.push({ start, end: declarator.end, text: '' });
  }
  const visitor = new Visitor({
    // A `var` may read the names that it sets, as in a swap.
    VariableDeclaration({ kind, declarations }) {
      if (kind !== 'var') declarations.forEach(rewrite);
    },
  });
  visitor.visit(parseSync('chunk.cjs', code, { preserveParens: true }).program);
  edits.sort((a, b) => a.start - b.start);
  const kept = edits.map(({ start, text }, i) => code.slice(edits[i - 1]?.end ?? 0, start) + text);
  return kept.join('') + code.slice(edits.at(-1)?.end ?? 0);
}

/** V8 makes the array and runs an iterator over it, which is slow to interpret and slower still to optimise. */
export const plainDeclarations = (): Plugin => ({ name: 'plain-declarations', renderChunk: withPlainDeclarations });
