import { contractCode, toMonth } from '../../domain/months.ts';
import { describeDelivery, sumOfLegs } from '../../domain/portfolios/describe.ts';
import { FIELD_LABELS, FIELDS, textOf, type Field } from '../../domain/portfolios/fields.ts';
import type { Contract, Position } from '../../domain/positions.ts';
import type { Cell } from '../table.ts';

const NUMBERS: readonly Field[] = ['quantity', 'strike', 'tradePrice', 'premium', 'correlation'];

const codeOf = (market: string, contract: Contract): string =>
  contract.kind === 'month' ? contractCode(market, toMonth(contract.month)) : `${market} ${describeDelivery(contract)}`;

/** Contracts go by their codes in a file, since a spreadsheet would take `Dec 24` for a day. */
function contractCell(held: Position): string | undefined {
  const own = (month: string): string => contractCode(held.market, toMonth(month));
  if ('months' in held) return [...new Set([held.months.from, held.months.to])].map(own).join(' to ');
  if ('legs' in held) {
    const sum = sumOfLegs(held.legs, ({ market, contract }) => codeOf(market, contract), { minus: '-', times: '*' });
    // A leading hyphen would start a formula.
    return sum.replace(/^-/, '−');
  }
  if (held.type === 'option') return own(held.month);
  if ('contract' in held)
    return held.contract.kind === 'strip' ? textOf(held).contract : codeOf(held.market, held.contract);
  return held.type === 'forward' && held.delivery.kind === 'month' ? own(held.delivery.month) : textOf(held).contract;
}

function futureCell(held: Position): string | undefined {
  const future = held.type === 'option' ? held.exercisesInto : undefined;
  return future === undefined || future === 'cash' ? future : contractCode(held.market, toMonth(future));
}

/** Headings and rows for a file that reads back as these positions. Columns that nothing fills are left out. */
export function positionTable(positions: readonly Position[]): Cell[][] {
  const texts = positions.map((held) => ({
    ...textOf(held),
    contract: contractCell(held),
    exercisesInto: futureCell(held),
  }));
  const fields = FIELDS.filter((field) => texts.some((text) => text[field]));
  // As text, a negative number would be escaped like a formula.
  const cellOf = (text: string | undefined, field: Field): Cell =>
    !text ? null : NUMBERS.includes(field) && !text.endsWith('%') ? Number(text) : text;
  return [
    fields.map((field) => FIELD_LABELS[field]),
    ...texts.map((text) => fields.map((field) => cellOf(text[field], field))),
  ];
}
