import { covariance } from '../../main/quant/numerics/statistics.ts';

export const standardDeviation = (values) => Math.sqrt(covariance(values, values));
