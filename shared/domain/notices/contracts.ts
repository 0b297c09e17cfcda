import { date, matters, note, number, text } from './definition.ts';

export const CONTRACT_NOTICES = {
  'other-settlement': matters({ market: text, usual: text }),
  'unquoted-delivery': matters({ market: text, month: text, since: date }),
  'gone-to-delivery': matters({ market: text, month: text }),
  'periods-left-out': matters({ market: text, count: number }),
  'calendar-ranks': note({ market: text }),
};
