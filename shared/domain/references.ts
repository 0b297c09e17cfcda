import { z } from 'zod';

export const recordId = z.number().int().positive();

/** A file that the user chose. Only the host knows where it is, so a request cannot name any other. */
export const chosenFile = z.object({ id: z.uuid(), name: z.string().min(1).max(255) });
export type ChosenFile = z.infer<typeof chosenFile>;

/** A file for the user to save. */
export interface Download {
  readonly name: string;
  readonly base64: string;
}
