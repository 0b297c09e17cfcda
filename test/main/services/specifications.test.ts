import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findMarket } from '../../../main/store/markets.ts';
import { MIGRATIONS } from '../../../main/store/migrations/index.ts';
import { openDatabase } from '../../../main/store/open.ts';
import { readRecentHistory } from '../../../main/store/quotes.ts';
import { BUILT_IN_MARKETS, builtInMarket } from '../../../shared/domain/markets/built-in.ts';
import { specificationFile } from '../../../shared/domain/markets/specification-file.ts';
import { blankSpecification } from '../../../shared/domain/specifications.ts';
import { importBench, lines } from '../../support/imports.ts';
import { temporaryFolder } from '../../support/workspace.ts';

const load = ({ call }, json) => call('markets.import', { name: 'm.json', text: JSON.stringify(json) });

describe('a file of specifications', () => {
  it('brings every built-in market back whole under another id', async () => {
    const { call } = importBench();
    for (const market of BUILT_IN_MARKETS) {
      const id = `MY-${market.id}`;
      const text = specificationFile({ ...market, id });
      expect(await call('markets.import', { name: 'm.json', text })).toEqual([{ ...market, id }]);
    }
  });

  it('changes only the fields that it gives', async () => {
    expect(await load(importBench(), { id: 'ng', lotSize: 2500 })).toEqual([{ ...builtInMarket('NG'), lotSize: 2500 }]);
  });

  it.each([
    [{ id: 'X', lotsize: 5 }, /lotsize/],
    [{ id: 'X', lotSize: -5 }, /X is not valid. lotSize/],
    [{ name: 'X' }, /m.json needs an id/],
    [{ id: 'X', parent: 'NOPE' }, /no other market with that id/],
    [{ id: 'X', pricesFrom: 'MCL' }, /MCL itself leans on CL/],
    [{ id: 'TTF', listedMonths: 'HMUZ' }, /needs an expiry rule and every month listed/],
    [{ id: 'CL', pricesFrom: 'BRN' }, /QM leans on CL/],
  ])('is refused whole for %j', async (bad, message) => {
    const bench = importBench();
    await expect(load(bench, [{ id: 'GOOD' }, bad])).rejects.toThrow(message);
    expect(findMarket(bench.db, 'GOOD')).toBeUndefined();
  });
});

it('keeps a market’s conventions when a request knows nothing of them', async () => {
  const { call, db } = importBench();
  const brent = builtInMarket('BRN');
  await call('markets.save', {
    ...brent,
    swapSettlement: undefined,
    optionMargining: undefined,
    name: 'B',
    isNew: false,
  });
  expect(findMarket(db, 'BRN')).toEqual({ ...brent, name: 'B' });
});

it('keeps the meaning of a workspace’s own market whose id has since been built in', () => {
  using folder = temporaryFolder();
  const path = join(folder.path, 'old.cantilever');
  const released = openDatabase(path, MIGRATIONS.slice(0, 7));
  const later = BUILT_IN_MARKETS.slice(10).map(({ id }) => id);
  for (const id of [...later, 'NG']) released.prepare('INSERT INTO markets VALUES (?, ?)').run(id, '{"lotSize":720}');
  released.close();
  const db = openDatabase(path);
  for (const id of later) expect(findMarket(db, id)).toEqual({ ...blankSpecification(id), lotSize: 720 });
  expect(findMarket(db, 'NG')).toEqual({ ...builtInMarket('NG'), lotSize: 720 });
  db.close();
});

it('prices a micro contract from the full size, up to its own last day, until it has prices', async () => {
  const { run, db } = importBench();
  await run(lines('date,CLK20,CLM20', '2020-04-20,-37.63,20.43', '2020-04-21,10.01,11.57'));
  const settles = () => [...readRecentHistory(db, builtInMarket('MCL'), 5).settles];
  expect(settles()).toEqual([-37.63, 20.43, 11.57]);
  await run(lines('date,MCLM20', '2020-04-21,11.6'));
  expect(settles()).toEqual([11.6]);
});

it('keeps a market delivering through its months once it has prices of quarters', async () => {
  const bench = importBench();
  await bench.run(lines('date,contract,settle', '2019-11-15,Q1-2020,45'), { market: 'DEB' });
  await expect(load(bench, { id: 'DEB', delivery: null })).rejects.toThrow('has prices of quarters');
  expect(await load(bench, { id: 'DEP', delivery: null })).toMatchObject([{ delivery: null }]);
});
