import type { Context } from '../context.ts';

export function addSample(context: Context): void {
  context.progress(1);
}
