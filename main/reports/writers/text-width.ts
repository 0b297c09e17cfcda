/** Inter's advances from the space to the tilde, in hundredths of its size. Opening the font itself is slow. */
const ASCII_ADVANCES = [
  28, 29, 47, 63, 64, 98, 64, 30, 36, 36, 50, 66, 29, 46, 29, 36, 63, 41, 61, 62, 65, 59, 62, 57, 62, 62, 29, 30, 66,
  66, 66, 51, 97, 69, 65, 73, 72, 60, 59, 75, 74, 27, 57, 67, 57, 90, 75, 76, 64, 76, 64, 64, 65, 74, 69, 99, 68, 68,
  63, 36, 36, 36, 47, 46, 32, 56, 61, 57, 61, 58, 37, 61, 59, 24, 24, 55, 24, 88, 59, 60, 61, 61, 38, 53, 33, 59, 56,
  82, 55, 56, 55, 43, 33, 43, 66,
];
const SPACE = 0x20;
/** From here on, scripts are mostly set on a square. */
const FIRST_WIDE = 0x2e80;
/** That of the minus sign, and a little over the average of accented, Greek and Cyrillic letters. */
const OTHER_ADVANCE = 66;

/** Near enough to lay out a chart. */
export function textWidth(text: string, size: number): number {
  let total = 0;
  for (const character of text) {
    const code = character.charCodeAt(0);
    total += ASCII_ADVANCES[code - SPACE] ?? (code < FIRST_WIDE ? OTHER_ADVANCE : 100);
  }
  return (size * total) / 100;
}
