import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { logError } from '../api/client.ts';
import { droppedFiles } from '../api/files.ts';
import { useWindowEvent } from './window-events.ts';

interface Receiver {
  readonly prompt: string;
  readonly receive: (files: File[]) => void;
}

/** The last is the dialog or screen in front, which gets the files. */
let receivers: readonly Receiver[] = [];

/** Takes the files that are dropped anywhere on the window, for as long as the caller is in view. */
export function useFileDrop(prompt: string, onFiles: (files: File[]) => void): void {
  const receive = useEffectEvent(onFiles);
  useEffect(() => {
    const receiver: Receiver = { prompt, receive: (files) => receive(files) };
    receivers = [...receivers, receiver];
    return () => void (receivers = receivers.filter((other) => other !== receiver));
  }, [prompt]);
}

/** Watches the window for dragged files. `otherwise` gets those that nothing in view asks for. */
export function DropTarget({ otherwise }: { readonly otherwise: Receiver }): ReactNode {
  const [prompt, setPrompt] = useState<string>();
  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    const receiver = receivers.at(-1) ?? otherwise;
    setPrompt(event.type === 'dragover' ? receiver.prompt : undefined);
    if (event.type === 'drop') droppedFiles(event.dataTransfer).then(receiver.receive, logError);
  }
  useWindowEvent('dragover', onDrag);
  useWindowEvent('dragleave', onDrag);
  useWindowEvent('drop', onDrag);
  return prompt && <div className="drop-target">{prompt}</div>;
}
