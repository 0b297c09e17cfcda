import { describe, expect, it } from 'vitest';
import { contractNameParser, monthOn, parseContractName } from '../../../main/files/contract-names.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { toIsoMonth } from '../../../shared/domain/months.ts';

describe('a contract name', () => {
  it.each([
    ...[
      'CLZ24',
      'CLZ4',
      'CLZ2024',
      'CLZ4 Comdty',
      ' clz24 ',
      'CME-CLZ2024',
      'CLZ24.NYM',
      'CLZ24-NYMEX',
      'CLZ24_FUT_CME',
      'CLZ4^2',
      'CL Dec 24',
      'CL Z24',
    ].map((name) => [name, '2024-01-02', 'CL', '2024-12']),
    ...['Dec 24', 'DEC24', 'Dec-2024', "Dec '24", 'December 2024', '24-Dec', '202412', '2024-12', '12/2024', 'Z24'].map(
      (name) => [name, '2024-01-02', undefined, '2024-12'],
    ),
    ['C Z97 Comdty', '1997-01-02', 'C', '1997-12'],
    ['HGJ8 08 Comdty', '2007-09-03', 'HG', '2008-04'],
    ['JLY 25', '2024-01-02', undefined, '2025-07'],
    ['NGG1', '2010-09-07', 'NG', '2011-02'],
    ['0BZ14', '2014-12-29', '0B', '2014-12'],
    ['CLZ9', '2019-06-03', 'CL', '2019-12'],
    ['CLF9', '2019-06-03', 'CL', '2029-01'],
    ['CLZ99', '1999-06-03', 'CL', '1999-12'],
    ['CLZ07', '1999-06-03', 'CL', '2007-12'],
    ['CLG3 Comdty', '2018-01-02', 'CL', '2023-02'],
  ])('%s on %s is the contract of %s for %s', (text, date, root, month) => {
    const name = parseContractName(text);
    expect([name.root, toIsoMonth(monthOn(name, toDay(date)))]).toEqual([root, month]);
  });

  it.each([
    ...['CL1', 'CL01', 'CLc1', 'clc1', 'CL1 Comdty', 'RCLC1', 'CL=F', 'CL1!', 'CHRIS/CME_CL1'].map((name) => [
      name,
      'CL',
      1,
    ]),
    ...[
      ['NG12', 'NG', 12],
      ['HG1', 'HG', 1],
      ['C 2 Comdty', 'C', 2],
      ['Cc1', 'C', 1],
      ['CC1', 'CC', 1],
    ],
    ['EER_EPD2F_PE3_Y35NY_DPG', 'HO', 3],
    ['Cushing, OK Crude Oil Future Contract 2 (Dollars per Barrel)', undefined, 2],
  ])('%s is the nearby of %s at rank %d', (text, root, rank) => {
    expect(parseContractName(text)).toEqual({ kind: 'nearby', root, rank });
  });

  it.each([
    ['3M', '3M'],
    ['CL 90d', '90D'],
    ['2 weeks', '14D'],
    ['1Y', '12M'],
  ])('%s is the tenor %s', (text, tenor) => {
    expect(parseContractName(text)).toMatchObject({ kind: 'tenor', tenor });
  });

  it.each(['', 'date', 'CL', 'CL1 Ratio', 'CLA Comdty', '2024-13', '61.05', '2024-12-01', 'CL0', '1234', '0AZ14 D02'])(
    'is not found in "%s"',
    (text) => expect(parseContractName(text)).toBeUndefined(),
  );

  it.each([
    [['M1', 'M2'], 'nearby'],
    [['F1', 'F5', 'F17'], 'nearby'],
    [['TTF1', 'TTF2'], 'nearby'],
    [['SM1', 'SM2'], 'nearby'],
    [['CL M1', 'CL M2'], 'nearby'],
    [['M1', 'N1'], 'month'],
    [['F25'], 'month'],
    [['CLZ1', 'CLZ2'], 'month'],
    [['S M1 Comdty', 'S M2 Comdty'], 'month'],
  ])('among %j is a %s', (names, kind) => {
    expect(names.map(contractNameParser(names)).map((name) => name.kind)).toEqual(names.map(() => kind));
  });
});

it('tells a tenor of two digits from June of a year that is written first', () => {
  const kinds = ['CL 12M', 'CL_24M', 'CL24M', 'CL 2024M', 'CL 24Z'].map((name) => parseContractName(name).kind);
  expect(kinds).toEqual(['tenor', 'tenor', 'month', 'month', 'month']);
});
