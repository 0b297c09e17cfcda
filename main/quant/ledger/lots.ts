import { withoutDust } from '../../../shared/domain/ledger/lines.ts';
import type { Fill } from './line.ts';

/** What is still open of one fill. */
export interface Lot {
  readonly fill: Fill;
  readonly price: number;
  quantity: number;
}

/** The open lots of a line, which close first in, first out. Amounts are quantities times quoted prices. */
export class Lots {
  quantity = 0;
  /** Of the open lots. */
  cost = 0;
  /** On all that has been closed. */
  gain = 0;
  private readonly lots: Lot[] = [];
  private first = 0;

  add(fill: Fill, price: number): void {
    let left = fill.quantity;
    for (let lot = this.lots[this.first]; lot && left * lot.quantity < 0; lot = this.lots[this.first]) {
      const closed = Math.abs(left) < Math.abs(lot.quantity) ? -left : lot.quantity;
      this.gain += closed * (price - lot.price);
      this.cost -= closed * lot.price;
      left = withoutDust(left + closed);
      lot.quantity = withoutDust(lot.quantity - closed);
      if (lot.quantity === 0) this.first++;
    }
    if (this.first === this.lots.length) this.cost = 0;
    if (left !== 0) this.lots.push({ fill, price, quantity: left });
    this.cost += left * price;
    this.quantity = withoutDust(this.quantity + fill.quantity);
  }

  /** The oldest first. */
  get open(): readonly Lot[] {
    return this.lots.slice(this.first);
  }
}
