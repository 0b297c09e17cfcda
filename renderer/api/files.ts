import { UPLOAD_CHUNK_BYTES } from '../../shared/contract/session.ts';
import { Failure } from '../../shared/domain/errors.ts';
import type { Progress } from '../../shared/domain/progress.ts';
import type { ChosenFile, Download } from '../../shared/domain/references.ts';
import { forExcel } from '../../shared/views/csv.ts';
import { call } from './client.ts';

/** Opens the system's file dialog. Dismissing it gives no files. */
export function chooseFiles(options: { accept?: string; multiple?: boolean; folder?: boolean } = {}): Promise<File[]> {
  const { accept = '', multiple = false, folder = false } = options;
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept,
    multiple,
    webkitdirectory: folder,
  });
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve([...(input.files ?? [])]));
    input.addEventListener('cancel', () => resolve([]));
    input.click();
  });
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.name.startsWith('.')) return [];
  if (entry.isFile)
    return [await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  for (;;) {
    // A folder is listed in batches, until an empty one.
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    files.push(...(await Promise.all(batch.map(filesIn))).flat());
  }
}

/** The files of a drop, with those inside its folders. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.length > 0 ? (await Promise.all(entries.map(filesIn))).flat() : [...files];
}

function base64Of(part: Blob, name: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).split(',')[1] ?? '');
    reader.onerror = () => reject(new Failure('storage', `${name} cannot be read.`, 'Choose it again.'));
    reader.readAsDataURL(part);
  });
}

/** Hands a file to the host, for a request to refer to. */
export async function upload(file: File, progress?: Progress): Promise<ChosenFile> {
  const id = crypto.randomUUID();
  for (let start = 0; start === 0 || start < file.size; start += UPLOAD_CHUNK_BYTES) {
    progress?.(start / (file.size || 1));
    await call('session.upload', {
      id,
      base64: await base64Of(file.slice(start, start + UPLOAD_CHUNK_BYTES), file.name),
    });
  }
  return { id, name: file.name };
}

/** Offers content to save: through the save dialog on the desktop, as a download in a browser. */
export function saveFile(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name.replace(/[\\/:*?"<>|]/g, '-') }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveDownload({ name, base64 }: Download): void {
  saveFile(
    name,
    Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)),
  );
}

/** The byte-order mark tells Excel that the text is UTF-8. */
export function saveCsv(name: string, csv: string): void {
  saveFile(`${name}.csv`, forExcel(csv));
}
