# libFuzzer targets: tests/fuzz/fuzz_NAME.c becomes build/fuzz/NAME, under ASan and UBSan.

PARSERS := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 600
FUZZ_FLAGS := -O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_ROOTS := $(patsubst %.c,build/obj/%.o,$(wildcard tests/fuzz/*.c))
TEST_NEEDS += $(PARSERS:%=build/fuzz/%)

FLAVOURS += fuzz
COMPILE.fuzz = clang -std=c11 $(INCLUDES) $(CPPFLAGS) $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link

# Only the files that some target uses are instrumented: the linker names them from the plain build,
# whose objects also tell when a header has changed.
build/fuzz/used.a: $(SOURCES:%.c=build/obj/%.o) $(FUZZ_ROOTS)
	@mkdir -p $(@D)
	@rm -f $@ $@.all
	@$(AR) rcsT $@.all $(filter-out $(FUZZ_ROOTS),$^)
	@used=$$($(LD) -r -z muldefs -t -t -o $@.o $(FUZZ_ROOTS) $@.all | \
	    sed -n 's|.*obj/\(.*\.o\))\{0,1\}$$|build/fuzz/\1|p') && $(MAKE) -s $$used && \
	    $(AR) rcsT $@ $$(printf '%s\n' $$used | grep -v /tests/fuzz/)

$(patsubst %.c,build/fuzz/%.o,$(SOURCES) $(wildcard tests/fuzz/*.c)): build/fuzz/%.o: build/obj/%.o

$(PARSERS:%=build/fuzz/%): build/fuzz/%: build/fuzz/used.a
	@echo "link $@"
	@clang $(FUZZ_FLAGS) -fsanitize=fuzzer -o $@ build/fuzz/tests/fuzz/fuzz_$*.o \
	    build/fuzz/tests/fuzz/entry.o $< $(LIBS)

.PHONY: fuzz-parsers $(PARSERS:%=fuzz-%)
fuzz-parsers: $(PARSERS:%=fuzz-%) ## Run libFuzzer on each parser for FUZZ_SECONDS (600); fuzz-NAME does one
$(PARSERS:%=fuzz-%): fuzz-%: build/fuzz/%
	@scripts/fuzz-parser.sh $< out/parsers/$* -max_total_time=$(FUZZ_SECONDS)
