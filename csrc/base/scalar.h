/* The type of the values of matrices and vectors. Nothing else lives in their arrays: sizes, costs, bounds
 * and exponents have their own. */
#ifndef GBI_SCALAR_H
#define GBI_SCALAR_H

typedef double Scalar;

#endif
