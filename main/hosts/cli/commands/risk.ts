import type { Commands } from '../cli.ts';
import { explainCommand } from './risk/explain.ts';
import { limitCommands } from './risk/limits.ts';
import { stressCommands } from './risk/stress.ts';
import { varCommand } from './risk/var.ts';
import { whatIfCommands } from './risk/what-if.ts';

export const riskCommands: Commands = (program, perform) => {
  for (const add of [varCommand, explainCommand, whatIfCommands, stressCommands, limitCommands]) add(program, perform);
};
