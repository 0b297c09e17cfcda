import type { Commands } from '../cli.ts';

export const reportsCommands: Commands = () => undefined;
