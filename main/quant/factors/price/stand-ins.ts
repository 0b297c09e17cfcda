import type { PricePairs } from '../../market/curve-move.ts';

/** The contracts of one day that still trade on the next: those of `expiries` from index `first` to `last`. */
export type Listing = Pick<PricePairs, 'expiries' | 'first' | 'last'>;

const DAYS_PER_MEAN_YEAR = 365.25;
/** A month's contract expires within this many days of the same date each year. */
const SAME_MONTH_DAYS = 14;
/** A rank that lay this much nearer or further out belongs to a curve that was quoted differently. */
const MOST_TENOR_GAP_DAYS = 183;
/** How many times as far from the front as the slide a contract must be, to take its own month's move in full. */
const ROOM = { nearer: 1.5, further: 1 };

/** The rank of the contract that expires about `expiry`, or 0 if there is none. */
function rankNear({ expiries, first, last }: Listing, expiry: number): number {
  let i = first;
  while (i < last && expiries[i]! < expiry - SAME_MONTH_DAYS) i++;
  return Math.abs(expiries[i]! - expiry) <= SAME_MONTH_DAYS ? i - first : 0;
}

/** How many ranks further out each of today's delivery months stood then, in the year that makes this least. */
function seasonalSlide(today: Listing, then: Listing): number {
  const front = today.expiries[today.first]!;
  const pastFront = then.expiries[then.first]!;
  const years = Math.round((front - pastFront) / DAYS_PER_MEAN_YEAR) * DAYS_PER_MEAN_YEAR;
  return front - years > pastFront ? rankNear(then, front - years) : -rankNear(today, pastFront + years);
}

/**
 * The past contracts whose moves some of today's take. Each term says that the contract at place `owners[i]` of
 * `contracts` takes `weights[i]` times the move of rank `ranks[i]`, counted from 0. The arrays are reused.
 */
export class StandIns {
  count = 0;
  readonly owners: Int32Array;
  readonly ranks: Int32Array;
  readonly weights: Float64Array;
  readonly contracts: Int32Array;
  private readonly today: Listing;
  private readonly seasonal: boolean;

  /** `contracts` are indices in today's expiries. */
  constructor(today: Listing, contracts: Int32Array, seasonal: boolean) {
    this.today = today;
    this.contracts = contracts;
    this.seasonal = seasonal;
    this.owners = new Int32Array(3 * contracts.length);
    this.ranks = new Int32Array(3 * contracts.length);
    this.weights = new Float64Array(3 * contracts.length);
  }

  /**
   * A contract takes the move of its rank or, in a seasonal market, of its month. Where that month was too near or not
   * yet listed, it takes its rank's move and a part of the nearest month's departure from its own rank's. That joins
   * the two parts of the curve, so that no spread straddles a seam.
   */
  match(then: Listing): void {
    const { today, contracts } = this;
    const furthest = then.last - then.first;
    const slide = this.seasonal ? seasonalSlide(today, then) : 0;
    const from = Math.ceil(slide < 0 ? -ROOM.nearer * slide : ROOM.further * slide);
    const to = Math.min(furthest, furthest - slide);
    const elapsed = today.expiries[today.first]! - then.expiries[then.first]!;
    this.count = 0;
    for (let owner = 0; owner < contracts.length; owner++) {
      const rank = Math.min(contracts[owner]! - today.first, furthest);
      const expiry = today.expiries[contracts[owner]!]! - elapsed;
      if (Math.abs(then.expiries[then.first + rank]! - expiry) > MOST_TENOR_GAP_DAYS) this.addAt(owner, then, expiry);
      else if (slide === 0 || from > to) this.add(owner, rank, 1);
      else if (rank >= from && rank <= to) this.add(owner, rank + slide, 1);
      else {
        const nearest = rank < from ? from : to;
        const part = rank < from ? rank / from : 1;
        this.add(owner, rank, 1);
        this.add(owner, nearest + slide, part);
        this.add(owner, nearest, -part);
      }
    }
  }

  private addAt(owner: number, { expiries, first, last }: Listing, expiry: number): void {
    let far = first;
    while (far < last && expiries[far]! < expiry) far++;
    const isBetween = far > first && expiries[far]! > expiry;
    const nearShare = isBetween ? (expiries[far]! - expiry) / (expiries[far]! - expiries[far - 1]!) : 0;
    this.add(owner, far - first, 1 - nearShare);
    this.add(owner, far - first - 1, nearShare);
  }

  private add(owner: number, rank: number, weight: number): void {
    if (weight === 0) return;
    this.owners[this.count] = owner;
    this.ranks[this.count] = rank;
    this.weights[this.count++] = weight;
  }
}
