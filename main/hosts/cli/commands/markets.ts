import type { Commands } from '../cli.ts';

export const marketsCommands: Commands = () => undefined;
