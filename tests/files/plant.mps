* Five products share a kiln, a crew and a store.
NAME          PLANT
ROWS
 N  COST
 L  KILN
 G  CREW
 E  MIX
 N  WASTE
 E  STORE
COLUMNS
    BRICK     COST              -3.0   KILN               2.0
    BRICK     CREW               1.0   WASTE              0.3
    TILE      COST              -2.5   KILN               1.0
    TILE      MIX                1.0   STORE              1.0
    PIPE      COST               1.5   CREW               1.0
    PIPE      MIX               -2.0
    SLAB      COST               0.5   KILN               1.0
    SLAB      STORE              1.0
    POT       COST               2.0   CREW               0.5
RHS
    LIMITS    KILN              15.0   CREW               2.0
    LIMITS    MIX                1.0   STORE              6.0
RANGES
    SPANS     CREW              10.0   STORE             -2.0
BOUNDS
 UP SIZES     BRICK              8.0
 LO SIZES     TILE               1.0
 FR SIZES     PIPE
 MI SIZES     SLAB
 UP SIZES     SLAB               3.0
 FX SIZES     POT                0.5
ENDATA
