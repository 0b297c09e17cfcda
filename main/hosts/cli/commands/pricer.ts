import type { Commands } from '../cli.ts';

export const pricerCommands: Commands = () => undefined;
