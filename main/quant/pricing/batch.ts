import { normalCdfs } from '../numerics/distributions.ts';
import type { Discount } from './discount.ts';
import { intrinsic, type Sign } from './formulas/european.ts';

/** Fills `batch.premiums` with a claim's value in each state. */
export type BatchValuer = (batch: Batch) => void;

interface Column {
  readonly values: Float64Array;
  /** The round for which they were worked out. */
  round: number;
}

/** Some states of the market, in which a claim is valued by flat loops over columns. It is filled round after round. */
export class Batch {
  readonly states: readonly Float64Array[];
  /** Room to work in, one number for each state. */
  readonly forwards: Float64Array;
  readonly strikes: Float64Array;
  readonly logRatios: Float64Array;
  readonly deviations: Float64Array;
  readonly premiums: Float64Array;
  private readonly chances: Float64Array;
  private readonly ones: Float64Array;
  private readonly columns: (Column | undefined)[];
  private round = 0;

  constructor(today: Float64Array, size: number) {
    const room = (): Float64Array => new Float64Array(size);
    this.states = Array.from({ length: size }, () => today.slice());
    [this.forwards, this.strikes, this.logRatios] = [room(), room(), room()];
    [this.deviations, this.premiums, this.ones] = [room(), room(), room().fill(1)];
    this.chances = new Float64Array(2 * size);
    this.columns = new Array<undefined>(2 * today.length).fill(undefined);
  }

  /** To be called once the states have changed. */
  nextRound(): void {
    this.round++;
  }

  /** The value at a slot in each state. Slot −1 is a ratio that does not move. */
  at(slot: number): Float64Array {
    return slot < 0 ? this.ones : this.column(slot, false);
  }

  logsAt(slot: number): Float64Array {
    return this.column(slot, true);
  }

  private column(slot: number, isLog: boolean): Float64Array {
    const { states } = this;
    const column = (this.columns[2 * slot + Number(isLog)] ??= { values: new Float64Array(states.length), round: -1 });
    const { values } = column;
    if (column.round === this.round) return values;
    column.round = this.round;
    for (let i = 0; i < values.length; i++) values[i] = isLog ? Math.log(states[i]![slot]!) : states[i]![slot]!;
    return values;
  }

  weightedSum(terms: readonly { price: { slot: number }; weight: number }[], into: Float64Array): void {
    into.fill(0);
    for (const { price, weight } of terms) {
      const prices = this.at(price.slot);
      for (let i = 0; i < into.length; i++) into[i]! += weight * prices[i]!;
    }
  }

  /** Sets the premiums by `black76`, from the deviations and the logarithms of forward over strike. */
  black76(sign: Sign, forwards: Float64Array, strikes: Float64Array): void {
    const { logRatios, deviations, chances, premiums } = this;
    const count = premiums.length;
    for (let i = 0; i < count; i++) {
      const deviation = sign * deviations[i]!;
      chances[count + i] = (chances[i] = logRatios[i]! / deviation + deviation / 2) - deviation;
    }
    normalCdfs(chances);
    for (let i = 0; i < count; i++) {
      const forward = forwards[i]!;
      const strike = strikes[i]!;
      premiums[i] =
        deviations[i] !== 0 && forward > 0 && strike > 0
          ? sign * (forward * chances[i]! - strike * chances[count + i]!)
          : intrinsic(sign, forward, strike);
    }
  }

  discount({ factor, slot, years }: Discount): void {
    const { premiums } = this;
    const shifts = this.at(slot);
    if (slot < 0) for (let i = 0; i < premiums.length; i++) premiums[i]! *= factor;
    else for (let i = 0; i < premiums.length; i++) premiums[i]! *= factor * Math.exp(-shifts[i]! * years);
  }
}
