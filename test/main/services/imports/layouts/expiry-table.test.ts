import { describe, expect, it } from 'vitest';
import { importBench, lines } from '../../../../support/imports.ts';

describe('a table of expiries', () => {
  it('needs no header', async () => {
    const bench = importBench();
    await bench.run({
      'a.csv': lines('date,CL1', '2024-01-22,70'),
      'b.csv': lines('CLG24,2024-01-19', 'CLH24,2024-02-20'),
    });
    expect(await bench.prices()).toEqual(['2024-01-22 CLH24 70']);
  });
});
