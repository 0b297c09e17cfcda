import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addWeekdays, calendarDate, dayOf, isWeekday, toDay, toIso } from '../../../shared/domain/dates.ts';
import { contractCode, contractLabel, monthContaining, toIsoMonth, toMonth } from '../../../shared/domain/months.ts';

const anyDay = fc.integer({ min: -20_000, max: 40_000 });

describe('dates', () => {
  it('go to text and to their parts, and back', async () => {
    await fc.assert(
      fc.property(anyDay, (day) => {
        const { year, month, date } = calendarDate(day);
        expect([toDay(toIso(day)), dayOf(year, month, date)]).toEqual([day, day]);
      }),
    );
  });

  it('add weekdays as counting them one by one does', async () => {
    await fc.assert(
      fc.property(anyDay, fc.nat(300), (day, count) => {
        let counted = day;
        for (let left = count; left > 0;) if (![0, 6].includes(new Date(++counted * 86_400_000).getUTCDay())) left--;
        expect(addWeekdays(day, count)).toBe(counted);
      }),
    );
    expect(['2020-04-17', '2020-04-18'].map((date) => isWeekday(toDay(date)))).toEqual([true, false]);
  });
});

describe('contract months', () => {
  it('are named for files and for people', () => {
    const month = monthContaining(toDay('2004-12-31'));
    expect([contractCode('CL', month), contractLabel(month + 1), toIsoMonth(month)]).toEqual([
      'CLZ04',
      'Jan 05',
      '2004-12',
    ]);
    expect(toMonth('2004-12')).toBe(month);
  });
});
