import type { Commands } from '../cli.ts';

export const modelsCommands: Commands = () => undefined;
