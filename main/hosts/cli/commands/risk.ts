import type { Commands } from '../cli.ts';

export const riskCommands: Commands = () => undefined;
