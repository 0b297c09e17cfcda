import { Failure, required } from '../../../shared/domain/errors.ts';
import { groupedBy } from '../../../shared/domain/grouped-by.ts';
import type { Breach, OfficialDay, Remark } from '../../../shared/domain/official/days.ts';
import { breachesOf, describeLimit, type LimitCheck } from '../../../shared/domain/risk/limits.ts';
import { hashOf } from '../../store/blobs.ts';
import type { Db } from '../../store/database.ts';
import { dayVersions, insertRemark, listRemarks, remarkOf, type FiledRemark } from '../../store/official-days.ts';
import type { Context } from '../context.ts';

interface Episode {
  readonly name: string;
  readonly days: { readonly day: OfficialDay; readonly check: LimitCheck }[];
  status: Breach['status'];
}

/** A day on which a limit cannot be measured does not end its breach. */
function episodesOf(versions: readonly OfficialDay[]): Episode[] {
  const episodes: Episode[] = [];
  const open = new Map<string, Episode>();
  for (const [, own] of groupedBy(versions, ({ asOf }) => asOf)) {
    const day = required(own.at(-1));
    const checks = new Map(day.limits.map((check) => [describeLimit(check.limit), check]));
    for (const [name, episode] of open) {
      if (['breached', 'unmeasured'].includes(checks.get(name)?.status ?? '')) continue;
      episode.status = 'ended';
      open.delete(name);
    }
    for (const check of breachesOf(day.limits)) {
      const name = describeLimit(check.limit);
      const episode = open.get(name) ?? { name, days: [], status: 'open' };
      if (episode.days.push({ day, check }) === 1) episodes.push(episode);
      open.set(name, episode);
    }
    const superseded = own.flatMap((version) => breachesOf(version.limits).map((check) => ({ day: version, check })));
    for (const [name, reported] of groupedBy(superseded, ({ check }) => describeLimit(check.limit))) {
      if (checks.get(name)?.status !== 'breached')
        episodes.push({ name, days: reported.slice(-1), status: 'withdrawn' });
    }
  }
  return episodes;
}

/** Every breach that an official day has reported, the latest first. With `upTo`, as the log stood on that day. */
export function breachLog(db: Db, portfolioId: number, upTo = '9999'): Breach[] {
  const [comments, signOffs] = [listRemarks(db, portfolioId, 'breach'), listRemarks(db, portfolioId, 'sign-off')];
  const log = episodesOf(dayVersions(db, portfolioId).filter(({ asOf }) => asOf <= upTo)).map(
    ({ name, days, status }): Breach => {
      const [from, to] = [required(days[0]).day.asOf, required(days.at(-1)).day.asOf];
      const { day, check } = days.reduce((worst, one) =>
        required(one.check.utilisation) > required(worst.check.utilisation) ? one : worst,
      );
      const about = (remarks: readonly FiledRemark[]): Remark[] =>
        remarks.filter(({ subject, asOf }) => subject === name && asOf >= from && asOf <= to).map(remarkOf);
      const used = required(check.used);
      return {
        ...{
          id: hashOf(name, from).slice(0, 6),
          limit: check.limit,
          currency: day.currency,
          from,
          to,
          days: days.length,
        },
        ...{
          used,
          excess: used - check.limit.amount,
          status,
          comments: about(comments),
          signOff: about(signOffs).at(-1) ?? null,
        },
      };
    },
  );
  return log.reverse();
}

interface Comment extends Omit<Remark, 'recordedAt'> {
  readonly id: string;
  readonly signOff: boolean;
}

export function commentOnBreach({ db, now }: Context, portfolioId: number, { id, signOff, ...given }: Comment): Breach {
  const find = (): Breach | undefined => breachLog(db, portfolioId).find((breach) => breach.id === id);
  const breach = find();
  if (!breach) throw new Failure('not-found', `There is no breach ${id}.`, '`breaches` lists them with their ids.');
  if (signOff && given.by === undefined)
    throw new Failure('invalid-input', 'A sign-off needs the name of whoever gives it.');
  const filed = { ...given, subject: describeLimit(breach.limit), asOf: breach.from, recordedAt: now() };
  insertRemark(db, portfolioId, signOff ? 'sign-off' : 'breach', filed);
  return required(find());
}
