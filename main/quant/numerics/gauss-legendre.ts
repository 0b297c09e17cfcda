const OFFSET = Math.sqrt(0.15);

/** The integral over [0, 1] by three Gauss–Legendre points a panel: exact for a polynomial of degree five. */
export function integrateUnit(integrand: (x: number) => number, panels = 1): number {
  let total = 0;
  for (let middle = 0.5; middle < panels; middle++) {
    const sides = integrand((middle - OFFSET) / panels) + integrand((middle + OFFSET) / panels);
    total += 8 * integrand(middle / panels) + 5 * sides;
  }
  return total / (18 * panels);
}
