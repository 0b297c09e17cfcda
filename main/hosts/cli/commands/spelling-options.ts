import { Option } from '@commander-js/extra-typings';
import { DATE_ORDERS, DATE_SYSTEMS, DECIMAL_MARKS, ENCODINGS } from '../../../../shared/domain/imports/spelling.ts';

// The flags of every command that reads a user's file.

export const dateOrderOption = new Option('--date-order <order>', 'how to read a date such as 01/02/2024').choices(
  DATE_ORDERS,
);
export const decimalMarkOption = new Option('--decimal-mark <mark>', 'how to read a number such as 1,234').choices(
  DECIMAL_MARKS,
);
export const dateSystemOption = new Option(
  '--date-system <year>',
  'where Excel serials in a text file count from',
).choices(DATE_SYSTEMS);
export const encodingOption = new Option(
  '--encoding <name>',
  'the encoding of a text file that does not state it',
).choices(ENCODINGS);
