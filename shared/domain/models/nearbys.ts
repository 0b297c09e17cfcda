/** Nearbys as people write them, `1-6, 9, 12`, in order and each once. Undefined when the text is no such list. */
export function parseNearbys(text: string): number[] | undefined {
  const nearbys = new Set<number>();
  for (const item of text.split(',')) {
    const [, first, last = first] = /^\s*(\d{1,3})\s*(?:[-–]\s*(\d{1,3})\s*)?$/.exec(item) ?? [];
    if (!(Number(first) >= 1 && Number(last) >= Number(first))) return undefined;
    for (let nearby = Number(first); nearby <= Number(last); nearby++) nearbys.add(nearby);
  }
  return [...nearbys].sort((a, b) => a - b);
}
