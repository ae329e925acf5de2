/* The constants of residuals and checksums. */
#ifndef GBI_MATRIX_TUNING_H
#define GBI_MATRIX_TUNING_H

/* The normwise backward error that passes a checksum. One that is k times as large passes about once in k
 * times. */
#define TOLERATED 2e-14
/* An equation that misses by less than this share of its terms is left alone. Its rounding error would hide
 * the misses of equations with far smaller terms. */
#define SATISFIED 2e-15
/* Terms below this share of b may have underflowed on the way. */
#define UNDERFLOWED 0x1p-800
/* A sum of up to so many terms needs no compensation to show a backward error. */
enum { SHORT_SUM = 1000 };
/* With more than one non-zero in so many, a pass over a whole vector beats following its list. */
enum { DENSE_SHARE = 10 };

#endif
