import { workerData } from 'node:worker_threads';
import { once } from '../../shared/domain/cache.ts';
import { takeOrder } from '../services/runs/assist.ts';
import { assist, type Assignment } from './assistants.ts';

const assignment = workerData as Assignment;
const prepared = once(() => takeOrder(assignment.workspace, assignment.order));
assist(assignment, (piece) => prepared()(piece));
