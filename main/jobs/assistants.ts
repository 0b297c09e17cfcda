import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { partOf, type Progress } from '../../shared/domain/progress.ts';
import type { Assistants, Order } from '../services/context.ts';

/** What an assistant is started with. */
export interface Assignment {
  readonly workspace: string;
  readonly order: Order;
  /** One number: the first piece that no thread has taken. */
  readonly next: Int32Array;
  readonly answers: MessagePort;
}

/** Each holds its own copy of what it works out, so memory sets the limit. */
const MOST_THREADS = 8;
/** Shorter work would be over before an assistant had started. */
const WORTH_SHARING_MS = 150;
/** A task that took this long to read its data has much to do, and is given assistants at once. */
const LONG_READING_MS = 400;

/** Work that is slow to compile gets every core only if it has this much left. */
const WORTH_CROWDING_MS = 12_000;

/** One for each other core, unless `CANTILEVER_THREADS` gives a number. `spare` leaves each thread a core to compile on. */
export function assistantCounts(cores: number, asked: number): { most: number; spare: number } {
  if (Number.isInteger(asked) && asked > 0) return { most: asked - 1, spare: asked - 1 };
  return { most: Math.min(cores, MOST_THREADS) - 1, spare: Math.max(Math.min(cores >> 1, MOST_THREADS) - 1, 0) };
}

/**
 * Threads that take pieces of a calculation beside the one that asks. A piece that an assistant fails at, or is slow
 * with, is done again by that thread, so errors and Cancel behave as they do without assistants.
 */
export function assistants(workspace: string): Assistants {
  const { most, spare } = assistantCounts(availableParallelism(), Number(process.env.CANTILEVER_THREADS));
  const taskStarted = Date.now();
  return <Answer>(order: Order, answer: (piece: number, progress: Progress) => Answer, progress: Progress) => {
    const total = order.pieces.length;
    const next = new Int32Array(new SharedArrayBuffer(4));
    const known = new Map<number, Answer>();
    const started = Date.now();
    const hireAt = started + (order.isLong || started - taskStarted >= LONG_READING_MS ? 0 : WORTH_SHARING_MS);
    const crew: { worker: Worker; port: MessagePort; isGone: boolean }[] = [];

    function hire(): void {
      const { port1, port2 } = new MessageChannel();
      const assignment: Assignment = { workspace, order, next, answers: port2 };
      const resourceLimits = { maxYoungGenerationSizeMb: 48 };
      const worker = new Worker(join(__dirname, 'assistant.cjs'), {
        workerData: assignment,
        transferList: [port2],
        resourceLimits,
      });
      worker.on('error', () => undefined).unref();
      crew.push({ worker, port: port1, isGone: false });
    }
    function collect(): void {
      for (const member of crew) {
        for (let got = receiveMessageOnPort(member.port); got; got = receiveMessageOnPort(member.port)) {
          if (got.message === null) member.isGone = true;
          else known.set(...(got.message as [number, Answer]));
        }
      }
    }
    function hireIfDue(): void {
      if (crew.length === most || Date.now() < hireAt) return;
      const taken = Atomics.load(next, 0);
      const left = ((Date.now() - started) / taken) * (total - taken);
      const count = order.isSlowToCompile && left < WORTH_CROWDING_MS ? spare : most;
      while (crew.length < count && taken + crew.length < total) hire();
    }
    const watched: Progress = (...report) => {
      progress(...report);
      hireIfDue();
    };

    try {
      for (let piece = Atomics.add(next, 0, 1); piece < total; piece = Atomics.add(next, 0, 1)) {
        hireIfDue();
        known.set(piece, answer(piece, partOf(watched, piece / total, (piece + 1) / total)));
        collect();
      }
      // A thread that ran out of memory says nothing, so the wait has an end.
      const patience = 2 * Date.now() - started + 1000;
      while (known.size < total && crew.some(({ isGone }) => !isGone) && Date.now() < patience) {
        progress(known.size / total);
        Atomics.wait(next, 0, Atomics.load(next, 0), 2);
        collect();
      }
      return order.pieces.map((_, piece) => known.get(piece) ?? answer(piece, partOf(progress, 1, 1)));
    } finally {
      Atomics.store(next, 0, total);
      for (const { worker, port } of crew) {
        port.close();
        void worker.terminate();
      }
    }
  };
}

/** An assistant's whole life. It says when it stops, whether it has finished or failed. */
export function assist({ order, next, answers }: Assignment, answer: (piece: number) => unknown): void {
  try {
    for (let piece = Atomics.add(next, 0, 1); piece < order.pieces.length; piece = Atomics.add(next, 0, 1)) {
      answers.postMessage([piece, answer(piece)]);
    }
  } finally {
    answers.postMessage(null);
  }
}
