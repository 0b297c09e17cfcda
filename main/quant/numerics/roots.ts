const TOLERANCE = 1e-12;
const MAX_STEPS = 200;
const MAX_DOUBLINGS = 60;

/**
 * Where an increasing function crosses zero, to the right of zero itself; undefined if it does not. The search doubles
 * `guess` until it has passed the crossing, then closes in by false position (the Illinois variant).
 */
export function positiveRoot(f: (x: number) => number, guess: number): number | undefined {
  let [low, atLow] = [0, f(0)];
  if (!(atLow < 0)) return undefined;
  let [high, atHigh] = [guess, f(guess)];
  for (let i = 0; !(atHigh >= 0); i++) {
    if (i === MAX_DOUBLINGS) return undefined;
    [low, atLow] = [high, atHigh];
    high *= 2;
    atHigh = f(high);
  }
  let x = high;
  let lastSide = 0;
  for (let step = 0; step < MAX_STEPS && high - low > TOLERANCE * high; step++) {
    x = (low * atHigh - high * atLow) / (atHigh - atLow);
    // False position crawls where the function is flat at one end, as an option far from the money is.
    if (step % 4 === 3 || !(x > low && x < high)) x = (low + high) / 2;
    const value = f(x);
    if (value === 0) break;
    const side = Math.sign(value);
    const damping = side === lastSide ? 0.5 : 1;
    if (side < 0) [low, atLow, atHigh] = [x, value, atHigh * damping];
    else [high, atHigh, atLow] = [x, value, atLow * damping];
    lastSide = side;
  }
  return x;
}
