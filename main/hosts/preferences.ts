import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import type { z } from 'zod';
import { dataPath, foundPath } from './locations.ts';
import { log } from './log.ts';

export interface Preference<T> {
  read(): T;
  write(value: T): void;
}

/** A convenience that outlasts a launch, such as the window's size. Losing one is never an error. */
export function preference<T>(name: string, schema: z.ZodType<T>, initial: T): Preference<T> {
  const path = (): string => dataPath(`${name}.json`);
  return {
    read() {
      try {
        return schema.parse(JSON.parse(readFileSync(foundPath(`${name}.json`), 'utf8')));
      } catch {
        return initial;
      }
    },
    write(value) {
      try {
        writeFileSync(`${path()}.new`, JSON.stringify(value));
        renameSync(`${path()}.new`, path());
      } catch (error) {
        log(`Could not save ${name}: ${String(error)}`);
      }
    },
  };
}
