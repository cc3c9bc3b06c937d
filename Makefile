# `make` builds and installs nothing. `run`, `test`, `lint` and the like first install the packages they need.
PREFIX ?= /usr/local
BUILD ?= build
CFLAGS ?= -O2 -g
JOBS := -j$(shell nproc)

PACKAGES := glib-2.0 jansson yaml-0.1 sndfile soxr kissfft-float nlopt muparser ngspice
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
            -Wformat=2 -Wundef -Wvla -Wwrite-strings
# Without contraction every compiler rounds alike, which keeps the golden models bit-accurate.
LANGUAGE = -std=c11 -D_GNU_SOURCE -ffp-contract=off -I. -Itb/include \
           $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES) 2>/dev/null))
COMPILE := $(LANGUAGE) $(WARNINGS) -fPIC -fvisibility=hidden -MMD -MP
LIBS = -Wl,--as-needed $(shell pkg-config --libs $(PACKAGES)) -ledf -ldl -lm
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

sources = $(sort $(shell find $(1) -name '$(2)' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

HARNESS := $(filter-out %/main.c,$(call sources,tb/harness spice/engine verilator,*.c))
MODELS := $(call sources,cmodel,*.c)
UNITS := $(patsubst tb/unit/%.c,$(BUILD)/unit/%,$(call sources,tb/unit,test_*.c))
# A design's own program is a folder tb/DESIGN/PROGRAM/ that holds a main.c.
PROGRAM_DIRS := $(filter-out tb/harness/% tb/unit/%,$(patsubst %/main.c,%,$(wildcard tb/*/*/main.c)))
PROGRAMS := $(BUILD)/bin/lockstep $(addprefix $(BUILD)/bin/,$(notdir $(PROGRAM_DIRS)))
LIBRARY := $(BUILD)/lib/liblockstep.so.1
LINK_PROGRAM = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -Wl,-rpath,'$$ORIGIN/../lib' $(LIBS)

.PHONY: all run test test-slurm units lint format bench fuzz fuzzers signoff-all install uninstall deb clean flags
.SECONDARY:
.DELETE_ON_ERROR:

all: $(PROGRAMS) $(BUILD)/share/lockstep

$(BUILD)/obj/%.o: %.c | $(BUILD)/.packages
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(CC) $(COMPILE) $(CPPFLAGS) $(CFLAGS) -c $< -o $@

$(BUILD)/.packages:
	@scripts/setup --check build
	@mkdir -p $(@D) && touch $@

$(BUILD)/libharness.a: $(call objects,$(HARNESS))
$(BUILD)/libmodels.a: $(call objects,$(MODELS))
$(BUILD)/%.a:
	@rm -f $@ && $(AR) qcs $@ $^

$(LIBRARY): $(call objects,$(HARNESS)) $(BUILD)/libmodels.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(@F),-z,defs,-Bsymbolic-functions -o $@ $^ $(LIBS)

$(BUILD)/bin/lockstep: $(call objects,tb/harness/cli/main.c) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK_PROGRAM)

define program_rule
$(BUILD)/bin/$(notdir $(1)): $(call objects,$(wildcard $(1)/*.c)) $(BUILD)/libmodels.a $(LIBRARY)
	@mkdir -p $$(@D)
	@$$(LINK_PROGRAM)
endef
$(foreach dir,$(PROGRAM_DIRS),$(eval $(call program_rule,$(dir))))

# The library finds the shipped designs at ../share/lockstep, here as in an installation.
$(BUILD)/share/lockstep:
	@mkdir -p $@ && ln -srf rtl spice cmodel tb verilator scripts $@/

$(BUILD)/unit/%: $(BUILD)/obj/tb/unit/%.o $(BUILD)/libharness.a $(BUILD)/libmodels.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(LIBS)

units: $(UNITS)

run:
	@scripts/setup build run
	@$(MAKE) --no-print-directory $(JOBS) all
	$(BUILD)/bin/lockstep signoff pcg

test:
	@scripts/setup build run test
	@$(MAKE) --no-print-directory $(JOBS) all units
	@$(MAKE) --no-print-directory $(JOBS) units BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE)'
	@scripts/run-tests $(UNITS) $(UNITS:$(BUILD)/%=$(BUILD)/sanitize/%) $(call sources,tb/unit/cli,test_*.py)

test-slurm:
	@scripts/setup build run slurm
	@$(MAKE) --no-print-directory $(JOBS) all
	@scripts/run-tests tb/unit/cli/cluster.py

signoff-all:
	@scripts/setup build run
	@$(MAKE) --no-print-directory $(JOBS) all
	@scripts/signoff-all

bench:
	@scripts/setup build run bench
	@$(MAKE) --no-print-directory $(JOBS) all $(BUILD)/bench/vector
	@scripts/bench/run $(ONLY)

$(BUILD)/bench/vector: $(call objects,scripts/bench/vector.c) $(BUILD)/libmodels.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

FUZZERS := $(patsubst tb/unit/fuzz/fuzz_%.c,$(BUILD)/fuzz/%,$(wildcard tb/unit/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 60

fuzz:
	@scripts/setup build fuzz
	@$(MAKE) --no-print-directory $(JOBS) fuzzers BUILD=$(BUILD)/fuzzing CC=clang \
	    CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link'

fuzzers: $(FUZZERS:=.run)

$(FUZZERS): $(BUILD)/fuzz/%: $(BUILD)/obj/tb/unit/fuzz/fuzz_%.o $(BUILD)/libharness.a $(BUILD)/libmodels.a
	@mkdir -p $@.corpus
	@$(CC) $(CFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBS)

$(FUZZERS:=.run): %.run: %
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=10 -artifact_prefix=$<- $<.corpus tb/unit/fuzz/seeds/$(<F) \
	    >$<.log 2>&1 || { tail -n 40 $<.log; exit 1; }
	@echo "$(<F): $$(tail -n 1 $<.log)"

install: all
	@scripts/install '$(DESTDIR)' '$(PREFIX)' $(BUILD)

uninstall:
	@scripts/install --remove '$(DESTDIR)' '$(PREFIX)'

deb:
	@scripts/setup build deb
	@$(MAKE) --no-print-directory $(JOBS) all
	@scripts/make-deb $(BUILD)

lint:
	@scripts/setup build run test lint
	@scripts/lint

format:
	@scripts/lint --fix

flags:
	@echo $(LANGUAGE) $(WARNINGS)

clean:
	rm -rf $(BUILD)

-include $(call sources,$(BUILD)/obj,*.d)
