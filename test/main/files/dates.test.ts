import { describe, expect, it } from 'vitest';
import { parseDate, possibleDateOrders } from '../../../main/files/dates.ts';
import { toDay } from '../../../shared/domain/dates.ts';

const neverAsked = () => expect.unreachable('The order does not matter for this date.');

describe('a date', () => {
  it.each([
    ...['2020-04-20', '2020/4/20', '2020.04.20', '20200420', 20200420, '2020年4月20日', '2020-Apr-20'],
    ...['20 Apr 2020', '20-Apr-20', '20APR2020', 'Apr 20, 2020', 'April 20th, 2020', '20. April 2020', '20 avr. 2020'],
    ...['Monday, April 20, 2020', 'Mon 20 Apr 2020', '2020-04-20 00:00:00', 'Apr 20, 2020 2:30 PM'],
    ...['2020-04-20T23:30:00-05:00', '2020-04-20T00:00:00.000Z', '2020-04-20 14:30 EST', 43941, '43941', '43941.75'],
  ])('is read from %s', (cell) => expect(parseDate(cell, neverAsked)).toBe(toDay('2020-04-20')));

  it('has its month in German, Dutch or French too, unless the letters fit two', () => {
    for (const cell of ['3. Juni 2024', '3 juin 2024']) expect(parseDate(cell, neverAsked)).toBe(toDay('2024-06-03'));
    expect(parseDate('3 jui 2024', neverAsked)).toBeUndefined();
  });

  it('is counted from 1904 in a workbook that says so', () => {
    expect(parseDate(42479, neverAsked, '1904')).toBe(toDay('2020-04-20'));
  });

  it.each([
    ['03/04/2020', 'dmy', '2020-04-03'],
    ['03/04/2020', 'mdy', '2020-03-04'],
    ['3.4.97', 'dmy', '1997-04-03'],
    ['20-04-03', 'ymd', '2020-04-03'],
  ])('%s in the order %s is %s', (cell, order, date) => expect(parseDate(cell, () => order)).toBe(toDay(date)));

  it.each(['2021-02-29', '2020-13-01', '2020-04-00', '0020-04-20', 'Dec 24', '2024-12', '202412', 61.5, '', 'a b c'])(
    'is not found in "%s"',
    (cell) => expect(parseDate(cell, () => 'dmy')).toBeUndefined(),
  );
});

describe("the order of a column's dates", () => {
  it.each([
    [['01/02/2024', '13/02/2024'], ['dmy']],
    [['01/02/2024', '01/13/2024'], ['mdy']],
    [
      ['01/02/2024', '01/03/2024'],
      ['dmy', 'mdy'],
    ],
    [['02/02/2024'], ['dmy']],
    [['20/04/20', '21/04/20'], ['dmy']],
    [['20/04/21', '20/04/22'], ['ymd']],
    [['20/04/21'], ['dmy']],
    [['20-04-21'], ['dmy', 'ymd']],
  ])('of %j can be %j', (cells, orders) => expect(possibleDateOrders(cells)).toEqual(orders));
});
