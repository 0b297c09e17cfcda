/** The books that a book lies in, outermost first and ending with itself: `Oil`, `Oil/Options`. */
export function booksAbove(book: string): string[] {
  const parts = book.split('/').flatMap((part) => part.trim() || []);
  return parts.length === 0 ? [book] : parts.map((_, depth) => parts.slice(0, depth + 1).join('/'));
}

/** Without the spaces that may stand round a slash. */
export const bookPath = (book: string): string => booksAbove(book).at(-1) ?? book;

/** Whether a book is another, or lies in it at any depth. */
export const isWithin = (book: string | undefined, outer: string): boolean =>
  book !== undefined && booksAbove(book).includes(bookPath(outer));

/** Each book straight after the one that it lies in. */
export const inTreeOrder = (a: string, b: string): number =>
  a.replaceAll('/', '\0').toLowerCase() < b.replaceAll('/', '\0').toLowerCase() ? -1 : 1;

/** The books that some positions name and all that those lie in, in the order of a tree. */
export function bookTree(named: readonly (string | undefined)[]): string[] {
  const books = [...new Set(named)].flatMap((book) => (book === undefined ? [] : booksAbove(book)));
  return [...new Set(books)].sort(inTreeOrder);
}
