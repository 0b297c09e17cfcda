import type { Commands } from '../cli.ts';

export const auditCommands: Commands = () => undefined;
