import type { Commands } from '../cli.ts';

export const portfoliosCommands: Commands = () => undefined;
