# Tests of glpkbasis.h, compiled together with the library's sources.
#
#   make plain       as users build it; with ARCHIVE=.../libglpkbasis.a, against that build
#   make sanitize    under AddressSanitizer, LeakSanitizer and UBSan, with and without the AVX2 kernels
#
# ARGS='--seed 7 random_changes' reseeds the tests and runs only those whose names hold the given text.

CSRC := ../../csrc
BUILD := ../../build/tests-c
LIBRARY := $(filter-out $(CSRC)/exact/% $(CSRC)/glpk/% $(CSRC)/simplex/%,$(wildcard $(CSRC)/*/*.c))
ifdef ARCHIVE
LIBRARY :=
endif
TESTS := $(wildcard *.c support/*.c)
OBJECTS := $(LIBRARY:$(CSRC)/%.c=library/%.o) $(TESTS:%.c=tests/%.o)

COMMON := -std=c11 -g -Wall -Wextra -Werror -I$(CSRC)/include -MMD -MP
SANITIZERS := -Og -g1 -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
FLAGS_plain := -O2
FLAGS_sanitize-native := $(SANITIZERS)
FLAGS_sanitize-portable := $(SANITIZERS) -DGB_PORTABLE
# Failed allocations and interrupts do not depend on the kernels, so one sanitized build tries them.
ARGS_sanitize-portable := --without memory --without allocation --without interrupt --without poll
VARIANTS := plain sanitize-native sanitize-portable

# support/heap.c counts the C library's allocations and makes them fail.
WRAP := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free

.PHONY: sanitize clean $(VARIANTS)
sanitize: sanitize-native sanitize-portable

define variant
$1: $(BUILD)/$1/run
	$$< $(ARGS_$1) $(ARGS)
$(BUILD)/$1/run: $(OBJECTS:%=$(BUILD)/$1/%) $(ARCHIVE)
	@$(CC) $(FLAGS_$1) $(WRAP) $$^ -lm -o $$@
$(BUILD)/$1/library/%.o: $(CSRC)/%.c Makefile
	@mkdir -p $$(@D)
	@$(CC) $(COMMON) $(FLAGS_$1) -c $$< -o $$@
$(BUILD)/$1/tests/%.o: %.c Makefile
	@mkdir -p $$(@D)
	@$(CC) $(COMMON) $(FLAGS_$1) -c $$< -o $$@
-include $(OBJECTS:%.o=$(BUILD)/$1/%.d)
endef
$(foreach name,$(VARIANTS),$(eval $(call variant,$(name))))

clean:
	rm -rf $(BUILD)
