import type { Commands } from '../cli.ts';

export const importsCommands: Commands = () => undefined;
