/* The type of the values of matrices and vectors, and all that differs between real and complex ones. The
 * folder complex/ compiles the library a second time, with GBI_COMPLEX.
 *
 * Nothing else lives in arrays of Scalar: sizes, costs, bounds and exponents have their own. Throughout, a
 * prime is the plain transpose. */
#ifndef GBI_SCALAR_H
#define GBI_SCALAR_H

#include "compiler.h"

#ifndef GBI_COMPLEX

typedef double Scalar;

GBI_INLINE double size_of(Scalar x)
{
    return fabs(x);
}

GBI_INLINE double modulus(Scalar x)
{
    return fabs(x);
}

GBI_INLINE double square_of(Scalar x)
{
    return x * x;
}

GBI_INLINE Scalar conjugate(Scalar x)
{
    return x;
}

/* The number of that modulus with the sign of x. */
GBI_INLINE Scalar with_sign_of(double size, Scalar x)
{
    return copysign(size, x);
}

/* As frexp. */
GBI_INLINE Scalar split_exponent(Scalar x, int *exponent)
{
    return frexp(x, exponent);
}

#else

#include <complex.h>

typedef double _Complex Scalar;

GBI_INLINE Scalar from_parts(double real, double imaginary)
{
    return (union {
               double parts[2];
               Scalar whole;
           }){{real, imaginary}}
        .whole;
}

/* Between one and sqrt(2) times the modulus, and far cheaper. It is NaN if a part is. */
GBI_INLINE double size_of(Scalar x)
{
    return fabs(creal(x)) + fabs(cimag(x));
}

GBI_INLINE double modulus(Scalar x)
{
    return cabs(x);
}

GBI_INLINE double square_of(Scalar x)
{
    return creal(x) * creal(x) + cimag(x) * cimag(x);
}

GBI_INLINE Scalar conjugate(Scalar x)
{
    return conj(x);
}

GBI_INLINE Scalar with_sign_of(double size, Scalar x)
{
    return x == 0.0 ? size : x / modulus(x) * size;
}

GBI_INLINE Scalar split_exponent(Scalar x, int *exponent)
{
    frexp(larger(fabs(creal(x)), fabs(cimag(x))), exponent);
    return from_parts(ldexp(creal(x), -*exponent), ldexp(cimag(x), -*exponent));
}

#endif

GBI_INLINE bool is_finite(Scalar x)
{
    return !isnan(size_of(x - x));
}

/* From the bits, which takes fewer instructions than a comparison that has to allow for NaN. */
GBI_INLINE bool is_zero(const Scalar *x)
{
#ifdef GBI_COMPLEX
    return *x == 0.0;
#else
    uint64_t bits;
    memcpy(&bits, x, sizeof bits);
    return bits << 1 == 0;
#endif
}

#endif
