import { app, protocol, session, type IpcMainInvokeEvent, type WebContents } from 'electron';
import { readAsset } from '../assets.ts';

const SCHEME = 'cantilever';
export const APP_URL = `${SCHEME}://app/`;

const isLocal = (url: string): boolean => url.startsWith(APP_URL) || /^(blob|data|devtools):/.test(url);

/** What has to be in place before the app is ready. */
export function restrictApp(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  // No host name resolves, so not even Chromium's own services reach the network.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

export function restrictSession(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) => decide({ cancel: !isLocal(url) }));
  protocol.handle(SCHEME, async ({ url }) => {
    const asset = await readAsset(new URL(url).pathname);
    return asset
      ? new Response(new Uint8Array(asset.body), { headers: asset.headers })
      : new Response('', { status: 404 });
  });
}

/** Only the top frame of our own page may make requests. */
export function isFrom(contents: WebContents, { sender, senderFrame }: IpcMainInvokeEvent): boolean {
  return sender === contents && senderFrame === contents.mainFrame && senderFrame.url.startsWith(APP_URL);
}
