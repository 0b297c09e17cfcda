import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export interface Random {
  /** In [0, 1). */
  uniform(): number;
  normal(): number;
  /** A whole number from 0 to `count` − 1. */
  below(count: number): number;
}

/** Spreads a seed over all 32 bits, since the generator's streams from neighbouring seeds start alike. */
function scramble(seed: number): number {
  const first = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

const WARM_UP_DRAWS = 8;

/** The same seed and stream give the same numbers. Streams of one seed are independent: one per date, say. */
export function seededRandom(seed: number, stream = 0): Random {
  const generator = xoroshiro128plus(scramble(scramble(seed + 1) + stream));
  for (let i = 0; i < WARM_UP_DRAWS; i++) generator.next();
  const uniform = (): number => uniformFloat64(generator);
  let spare = 0;
  let hasSpare = false;

  /** Marsaglia's polar method, which yields two at a time. */
  function normal(): number {
    hasSpare = !hasSpare;
    if (!hasSpare) return spare;
    for (;;) {
      const u = 2 * uniform() - 1;
      const v = 2 * uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1 || radius === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      spare = v * scale;
      return u * scale;
    }
  }

  return { uniform, normal, below: (count) => Math.floor(uniform() * count) };
}
