import { countOf } from '../../../../shared/domain/format.ts';
import { SURFACE_FLAG_ACTIONS, type SurfaceFlag, type SurfaceView } from '../../../../shared/domain/surfaces.ts';
import { SMILE_COLUMNS, SURFACE_FLAG_COLUMNS } from '../../../../shared/views/markets/surfaces.ts';
import { dateArgument } from '../arguments.ts';
import type { Commands } from '../cli.ts';
import { paragraphs, textTable } from '../text.ts';

function surfaceText(market: string, { surface, proxy }: SurfaceView): string {
  return paragraphs(
    surface
      ? `${surface.market} on ${surface.date}, of ${countOf(surface.dayCount, 'day')} from ${surface.firstDate} to ${surface.lastDate}.`
      : `${market} has no volatility surface.`,
    surface && textTable(SMILE_COLUMNS, surface.smiles),
    `On days with no move of its own, volatility moves as ${proxy ? `${proxy}'s does` : 'realised volatility does'}.`,
  );
}

function flagsText(flags: readonly SurfaceFlag[]): string {
  const open = countOf(flags.filter(({ status }) => status === 'open').length, 'open flag');
  const columns = [{ header: 'Id', value: ({ id }: SurfaceFlag) => id }, ...SURFACE_FLAG_COLUMNS];
  return paragraphs(`${open}.`, flags.length > 0 && textTable(columns, flags));
}

export const surfacesCommands: Commands = (program, perform) => {
  const volatility = program.command('volatility').description("show a market's volatility surface, or check it");
  volatility
    .command('show', { isDefault: true })
    .description("show a day's smiles")
    .requiredOption('--market <id>', 'the market')
    .option('--as-of <date>', 'the day; the latest when left out', dateArgument)
    .option('--proxy <id>', 'from now on, the market whose surface gives the moves that this one lacks, or "none"')
    .action(({ market, asOf, proxy }) =>
      perform(async ({ call }) => {
        if (proxy !== undefined) await call('surfaces.setProxy', { market, proxy: proxy === 'none' ? null : proxy });
        const view = await call('surfaces.read', { market, date: asOf });
        return { json: view, text: surfaceText(market, view) };
      }),
    );
  volatility
    .command('quality')
    .description('list the flags on a surface, or act on some')
    .requiredOption('--market <id>', 'the market')
    .option('--all', 'list accepted and excluded flags too')
    .option(
      '--exclude <ids...>',
      'leave their smiles out of every calculation; a kind, such as drop, stands for all its open flags',
    )
    .option('--accept <ids...>', 'mark these flags as real quotes')
    .option('--reopen <ids...>', 'take back their acceptance or exclusion')
    .action(({ market, all, ...chosen }) =>
      perform(async ({ call }) => {
        for (const action of SURFACE_FLAG_ACTIONS) {
          const before = chosen[action] ? await call('surfaces.flags', { market }) : [];
          const flags = (chosen[action] ?? []).flatMap((name) => {
            const ofKind = before.filter(({ kind }) => kind === name);
            const due = ofKind.filter(({ status }) => (status === 'open') !== (action === 'reopen'));
            return ofKind.length > 0 ? due.map(({ id }) => id) : name;
          });
          if (flags.length > 0) await call('surfaces.resolve', { market, flags, action });
        }
        const flags = await call('surfaces.flags', { market });
        const listed = flags.filter(({ status }) => all ?? (status === 'open' || status === 'left out'));
        return { json: listed, text: flagsText(listed) };
      }),
    );
};
