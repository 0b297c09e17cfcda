import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { builtPath } from './locations.ts';

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** Inline styles are allowed because the grid and the charts set them. Scripts come from the build alone. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cross-Origin-Resource-Policy': 'same-origin',
} as const;

/** The only shape of path that the build produces. It leaves no way to spell a parent folder. */
const ASSET_PATH = /^\/assets\/\w[\w.-]*$/;

export interface Asset {
  readonly body: Buffer;
  readonly headers: Readonly<Record<string, string>>;
}

/** A file of the renderer, by the path of its URL. */
export async function readAsset(urlPath: string): Promise<Asset | undefined> {
  if (urlPath !== '/' && !ASSET_PATH.test(urlPath)) return undefined;
  const path = builtPath('renderer', urlPath === '/' ? 'index.html' : urlPath);
  const type = CONTENT_TYPES[extname(path)];
  const body = type && (await readFile(path).catch(() => undefined));
  return body ? { body, headers: { ...SECURITY_HEADERS, 'Content-Type': type } } : undefined;
}
