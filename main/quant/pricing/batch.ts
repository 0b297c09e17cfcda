import { addGains } from '../factors/paths.ts';
import { log } from '../numerics/series.ts';
import type { Discount } from './discount.ts';

/** Adds an amount in each state to `totals`. */
export type BatchValuer = (batch: Batch, totals: Float64Array) => void;

/** Some states of the market, as a column for each slot with a number for each state. It is filled round after round. */
export class Batch {
  readonly width: number;
  private readonly today: Float64Array;
  private readonly columns: (Float64Array | undefined)[];
  private readonly ones: Float64Array;
  private readonly logs = new Map<number, { readonly values: Float64Array; round: number }>();
  private round = 0;

  constructor(today: Float64Array, width: number) {
    this.width = width;
    this.today = today;
    this.columns = new Array<Float64Array | undefined>(today.length).fill(undefined);
    this.ones = new Float64Array(width).fill(1);
  }

  /** A slot that is given no column keeps its value in `today`. */
  setColumn(slot: number, values: Float64Array): void {
    this.columns[slot] = values;
  }

  /** To be called once the columns have changed. */
  nextRound(): void {
    this.round++;
  }

  /** Slot −1 is a ratio that does not move. */
  at(slot: number): Float64Array {
    return slot < 0 ? this.ones : (this.columns[slot] ??= new Float64Array(this.width).fill(this.today[slot]!));
  }

  /** −Infinity for a value that is not positive. */
  logsAt(slot: number): Float64Array {
    let logs = this.logs.get(slot);
    if (!logs) this.logs.set(slot, (logs = { values: new Float64Array(this.width), round: -1 }));
    if (logs.round === this.round) return logs.values;
    logs.round = this.round;
    const [column, values] = [this.at(slot), logs.values];
    for (let i = 0; i < values.length; i++) values[i] = log(Math.max(column[i]!, 0));
    return values;
  }

  /** Gives each state by itself, for a `Valuer`, in an array that it reuses. */
  states(): (index: number) => Float64Array {
    const [state, { columns }] = [this.today.slice(), this];
    const slots = [...columns.keys()].filter((slot) => columns[slot]);
    return (index) => {
      for (const slot of slots) state[slot] = columns[slot]![index]!;
      return state;
    };
  }

  weightedSum(terms: readonly { price: { slot: number }; weight: number }[], into: Float64Array): Float64Array {
    into.fill(0);
    terms.forEach(({ price, weight }) => addGains(into, weight, this.at(price.slot), 0, 0));
    return into;
  }

  /** Sets `into` to what 1 that is paid later, in the currency at slot `exchange`, is worth. */
  worth({ factor, slot, years }: Discount, exchange: number, into: Float64Array): Float64Array {
    const [shifts, ratios] = [this.at(slot), this.at(exchange)];
    for (let i = 0; i < into.length; i++)
      into[i] = ratios[i]! * (slot < 0 ? factor : factor * Math.exp(-shifts[i]! * years));
    return into;
  }
}
