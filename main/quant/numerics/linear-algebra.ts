import { EigenvalueDecomposition, type Matrix } from 'ml-matrix';

/**
 * Loadings L with LL′ equal to a covariance matrix, by principal components, the largest first. Unlike Cholesky's
 * factor they exist when the matrix is singular, as it nearly is for neighbouring contracts.
 */
export function principalLoadings(covariance: Matrix): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(covariance, { assumeSymmetric: true });
  const scales = realEigenvalues.map((value) => Math.sqrt(Math.max(value, 0)));
  return eigenvectorMatrix.mulRowVector(scales).flipRows();
}
