import regular from '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf?inline';
import bold from '@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf?inline';
import { create } from 'fontkit';

const bytesOf = (dataUrl: string): Buffer => Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64');

/** Inter, which covers Latin, Greek and Cyrillic. */
export const FONTS = { regular: bytesOf(regular), bold: bytesOf(bold) };

const opened = create(FONTS.regular);
if ('fonts' in opened) throw new Error('The report font is a collection, not one face.');
const face = opened;

export const canDraw = (character: string): boolean => face.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
