import { normalCdf } from './distributions.ts';
import { integrateUnit } from './gauss-legendre.ts';

const PANELS = 32;

/** The chance that two standard normals are below `x` and `y`, by Sheppard's integral over the angle of correlation. */
export function bivariateNormalCdf(x: number, y: number, correlation: number): number {
  const end = Math.asin(correlation);
  // The cube crowds the points towards the end, where the integrand is steep when the correlation is near ±1.
  const integral = integrateUnit((t) => {
    const angle = end * (1 - t ** 3);
    const gap = (x - y * Math.sin(angle)) / Math.cos(angle);
    return 3 * t * t * Math.exp(-(gap * gap + y * y) / 2);
  }, PANELS);
  return normalCdf(x) * normalCdf(y) + (end * integral) / (2 * Math.PI);
}
