# Tests of glpkbasis.h, compiled together with the library's sources.
#
#   make plain               as users build it; with ARCHIVE=.../libglpkbasis.a, against that build
#   make sanitize            under AddressSanitizer, LeakSanitizer and UBSan, with and without the AVX2 kernels
#   make sanitized-archive   the whole library under those, as $(BUILD)/libsanitized.a
#
# ARGS='--seed 7 random_changes' reseeds the tests and runs only those whose names hold the given text.

CSRC := ../../csrc
BUILD := ../../build/tests-c
WHOLE := $(filter-out $(CSRC)/simplex/%,$(wildcard $(CSRC)/*/*.c))
LIBRARY := $(filter-out $(CSRC)/exact/% $(CSRC)/glpk/%,$(WHOLE))
ifdef ARCHIVE
LIBRARY :=
endif
ORACLES := support/matrix.c support/reference.c
TESTS := $(filter-out $(ORACLES),$(wildcard *.c support/*.c))
OBJECTS := $(LIBRARY:$(CSRC)/%.c=library/%.o) $(TESTS:%.c=tests/%.o)

COMMON := -std=c11 -g -Wall -Wextra -Werror -I$(CSRC)/include -MMD -MP
SANITIZERS := -Og -g1 -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
FLAGS_plain := -O2
FLAGS_sanitize-native := $(SANITIZERS)
FLAGS_sanitize-portable := $(SANITIZERS) -DGB_PORTABLE
# Failed allocations and interrupts do not depend on the kernels, so one sanitized build tries them.
ARGS_sanitize-portable := --without memory --without allocation --without interrupt --without poll
VARIANTS := plain sanitize-native sanitize-portable

# The dense kernels need their sums in registers, or the sanitizers check each step of those.
$(BUILD)/sanitize-%/library/base/kernels.o: FASTER := -O2

# support/heap.c counts the C library's allocations and makes them fail.
WRAP := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free

.PHONY: sanitize sanitized-archive clean $(VARIANTS)
sanitize: sanitize-native sanitize-portable

sanitized-archive: $(BUILD)/libsanitized.a
$(BUILD)/libsanitized.a: $(WHOLE:$(CSRC)/%.c=$(BUILD)/sanitize-native/library/%.o)
	@rm -f $@ && $(AR) qcs $@ $^

# These call nothing of the library, and would take a third of the time under the sanitizers.
$(BUILD)/oracles/%.o: %.c Makefile
	@mkdir -p $(@D)
	@$(CC) $(COMMON) -O3 -c $< -o $@

define variant
$1: $(BUILD)/$1/run
	$$< $(ARGS_$1) $(ARGS)
$(BUILD)/$1/run: $(OBJECTS:%=$(BUILD)/$1/%) $(ORACLES:%.c=$(BUILD)/oracles/%.o) $(ARCHIVE)
	@$(CC) $(FLAGS_$1) $(WRAP) $$^ -lm -o $$@
$(BUILD)/$1/library/%.o: $(CSRC)/%.c Makefile
	@mkdir -p $$(@D)
	@$(CC) $(COMMON) $(FLAGS_$1) $$(FASTER) -c $$< -o $$@
$(BUILD)/$1/tests/%.o: %.c Makefile
	@mkdir -p $$(@D)
	@$(CC) $(COMMON) $(FLAGS_$1) -c $$< -o $$@
endef
$(foreach name,$(VARIANTS),$(eval $(call variant,$(name))))
-include $(wildcard $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)

clean:
	rm -rf $(BUILD)
