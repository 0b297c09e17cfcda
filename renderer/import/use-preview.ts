import { useEffect, useState } from 'react';
import { problemOf, type Problem } from '../../shared/domain/errors.ts';
import { checkFileCount, checkFileSize } from '../../shared/domain/imports/limits.ts';
import type { ImportOptions } from '../../shared/domain/imports/options.ts';
import type { ImportPreview } from '../../shared/domain/imports/report.ts';
import { partOf, type Progress } from '../../shared/domain/progress.ts';
import type { ChosenFile } from '../../shared/domain/references.ts';
import { call } from '../api/client.ts';
import { upload } from '../api/files.ts';

/** Long enough to finish typing a word. */
const PAUSE_MS = 250;

const uploads = new WeakMap<File, ChosenFile>();

async function uploadAll(files: readonly File[], progress: Progress): Promise<ChosenFile[]> {
  checkFileCount(files.length);
  for (const { name, size } of files) checkFileSize(name, size);
  const chosen: ChosenFile[] = [];
  for (const [i, file] of files.entries()) {
    const uploaded =
      uploads.get(file) ?? (await upload(file, partOf(progress, i / files.length, (i + 1) / files.length)));
    uploads.set(file, uploaded);
    chosen.push(uploaded);
  }
  return chosen;
}

interface Outcome {
  readonly files: readonly File[];
  readonly options: ImportOptions | undefined;
  readonly uploaded?: ChosenFile[];
  readonly preview?: ImportPreview;
  readonly problem?: Problem;
}

export interface Previewed extends Omit<Outcome, 'files' | 'options'> {
  /** A newer preview is on its way. */
  readonly loading: boolean;
  /** How far the files are copied, while they are. */
  readonly copied: number | undefined;
}

/**
 * What importing the files would do. Undefined options stand for the remembered ones. It is no query of `useApi`,
 * which would read the files again at every change to the workspace.
 */
export function usePreview(files: readonly File[], options: ImportOptions | undefined): Previewed {
  const [outcome, setOutcome] = useState<Outcome>();
  const [copied, setCopied] = useState<number>();
  useEffect(() => {
    const superseded = new AbortController();
    const { signal } = superseded;
    async function load(): Promise<Partial<Outcome>> {
      const uploaded = await uploadAll(files, (fraction) => {
        signal.throwIfAborted();
        setCopied(fraction);
      }).finally(() => setCopied(undefined));
      signal.throwIfAborted();
      return { uploaded, preview: await call('imports.preview', { files: uploaded, options, recall: !options }) };
    }
    const finish = (result: Partial<Outcome>): void => {
      if (!signal.aborted) setOutcome({ files, options, ...result });
    };
    const start = (): void => void load().then(finish, (error: unknown) => finish({ problem: problemOf(error) }));
    const timer = setTimeout(start, options ? PAUSE_MS : 0);
    return () => {
      clearTimeout(timer);
      superseded.abort();
    };
  }, [files, options]);
  return { ...outcome, copied, loading: outcome?.files !== files || outcome.options !== options };
}
