import type { Commands } from '../cli.ts';

export const backtestsCommands: Commands = () => undefined;
