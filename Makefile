# Needs GNU make. CC, CPPFLAGS, CFLAGS, LDFLAGS and LDLIBS are the user's to set.
VERSION = 1.8.0
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/om
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions
CFLAGS ?= -O2 -g

# A second build can stand beside the first: make BUILD=.build/other BIN=.build/other/bin
BUILD = .build/default
BIN = bin

WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
# Asked for POSIX alone, macOS would hide O_NOFOLLOW, F_FULLFSYNC and ru_maxrss.
# A 32-bit system needs 64-bit offsets and times, for journals past 2 GiB and dates past 2038.
SYSTEM = -D_XOPEN_SOURCE=700 -D_DARWIN_C_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64
LANGUAGE = -std=c11 $(SYSTEM) -DOM_VERSION=\"$(VERSION)\" -Isrc
# These follow CFLAGS, because seeded output depends on each operation being rounded as written.
# On 32-bit x86 that takes SSE2, as the older x87 unit keeps more digits than a double has.
SSE2 := $(shell $(CC) $(CFLAGS) -dM -E -x c /dev/null 2> /dev/null | grep -q __i386__ && echo -msse2 -mfpmath=sse)
EXACT = -fno-fast-math -fno-unsafe-math-optimizations -ffp-contract=off $(SSE2)
# Homebrew on Apple Silicon and FreeBSD's ports keep headers where the compiler does not look.
ELSEWHERE = $(addprefix -idirafter ,$(wildcard /opt/homebrew/include /usr/local/include))
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(ELSEWHERE) $(CPPFLAGS) $(CFLAGS) $(EXACT)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) $(EXACT)

# One short line for each file, or with V=1 the commands themselves, or with -s nothing.
SILENT = $(findstring s,$(filter-out --%,$(firstword -$(MAKEFLAGS))))
show = $(if $(filter 1,$(V)),,@$(if $(SILENT),,echo '$(1) $(2)';))

NAMES = $(notdir $(basename $(wildcard src/cmd/*.c)))
PROGRAMS = $(NAMES:%=$(BIN)/%)
LIBRARY_SOURCES = $(filter-out src/cmd/%,$(wildcard src/*/*.c src/*/*/*.c))
LIBRARY = $(BUILD)/libom.a
UNITS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*.c))
TIMERS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/bench/*.c))
TOOLS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/tools/*.c))
PAGES = $(notdir $(wildcard man/*.[157]))
EXAMPLES = $(wildcard examples/*)
C_FILES = $(wildcard src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch])
SHELL_FILES = $(wildcard .ci/* src/cmd/*.bash examples/*.sh tests/*.bats tests/*.bash tests/*/*.sh)

all: $(PROGRAMS)

$(PROGRAMS): $(BIN)/%: $(BUILD)/src/cmd/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(call show,link,$@)$(LINK) -o $@ $^ $(LDLIBS) -lm

$(UNITS) $(TIMERS) $(TOOLS): %: %.o $(LIBRARY)
	$(call show,link,$@)$(LINK) -o $@ $^ $(LDLIBS) -lm

$(LIBRARY): $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o)
	@rm -f $@
	$(call show,ar,$@)$(AR) rcs $@ $^

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call show,cc,$<)$(COMPILE) -MMD -MP -c -o $@ $<

# Rewritten only when the flags change, and then everything is rebuilt.
$(BUILD)/flags: export FLAGS = $(COMPILE) $(LDFLAGS) $(LDLIBS)
$(BUILD)/flags: FORCE | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	@printf '%s\n' "$$FLAGS" | cmp -s - $@ || printf '%s\n' "$$FLAGS" > $@
	@$(CC) -Isrc $(ELSEWHERE) $(CPPFLAGS) $(CFLAGS) -E src/base/hash.h > /dev/null 2>&1 || { \
	    echo 'om needs a C compiler and xxHash 0.8.0 or later: run "make deps", or install libxxhash-dev' \
	        '(Debian, Ubuntu), xxhash-devel (Fedora) or xxhash (Arch, Homebrew).' >&2; exit 1; }

-include $(wildcard $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)

deps:
	@CC='$(CC) $(ELSEWHERE) $(CPPFLAGS)' .ci/deps

demo: all
	$(BIN)/om-gen -n 1000000 -m 100 | $(BIN)/om-assign | $(BIN)/om-score

# Two files at a time, where GNU parallel is installed and bats can use it so.
TESTS = tests
TEST_FLAGS = $(shell { parallel --version | grep GNU && bats --help | grep within-files; } > /dev/null 2>&1 && \
    echo --jobs 2 --no-parallelize-within-files)
test check: all $(UNITS) $(TOOLS)
	@command -v bats > /dev/null || { echo 'The tests need bats: run "make deps".' >&2; exit 1; }
	@[ -n '$(TEST_FLAGS)' ] || echo 'Without GNU parallel, the tests run one at a time.' >&2
	OM_BIN='$(abspath $(BIN))' OM_UNIT='$(abspath $(BUILD))/tests/unit' bats $(TEST_FLAGS) $(TESTS)

bench: all $(TIMERS) $(TOOLS)
	PATH='$(abspath $(BIN)):$(abspath $(BUILD))/tests/bench:$(abspath $(BUILD))/tests/tools':"$$PATH" tests/bench/bench.sh $(PARTS)

# A refusal frees nothing, as it ends the program. So leaks are not sought, and -fork starts afresh.
FUZZ_SECONDS = 300
FUZZERS = $(notdir $(basename $(wildcard tests/fuzz/*.c)))
# Tiny blocks let a short input cross their ends.
FUZZ_FLAGS = -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all \
    -DLINES_BLOCK=128 -DSWEEP_WINDOW=256
fuzz: $(FUZZERS:%=fuzz-%)
fuzzed-library:
	@command -v clang > /dev/null || { echo 'Fuzzing needs clang and libFuzzer.' >&2; exit 1; }
	@$(MAKE) --no-print-directory BUILD=.build/fuzz CC=clang CFLAGS='$(FUZZ_FLAGS)' .build/fuzz/libom.a
$(FUZZERS:%=fuzz-%): fuzz-%: fuzzed-library
	@mkdir -p .build/fuzz/$*-corpus
	@tests/fuzz/seed.sh $* .build/fuzz/$*-corpus
	clang $(LANGUAGE) $(ELSEWHERE) $(FUZZ_FLAGS) $(EXACT) -fsanitize=fuzzer -o .build/fuzz/$* \
	    tests/fuzz/$*.c .build/fuzz/libom.a -lm
	ASAN_OPTIONS=detect_leaks=0 .build/fuzz/$* -fork=1 -ignore_timeouts=0 -ignore_ooms=0 \
	    -max_total_time=$(FUZZ_SECONDS) -max_len=1024 -timeout=5 -close_fd_mask=3 \
	    -dict=tests/fuzz/words.dict -artifact_prefix=.build/fuzz/ .build/fuzz/$*-corpus tests/data

# $(call optional,TOOL,ARGUMENTS) runs a tool, or says that it is absent.
optional = @if command -v $(1) > /dev/null; then echo $(1); $(2); \
    else echo '$(1) is not installed: skipped'; fi

lint: all
	.ci/layers $(BUILD)
	$(call optional,clang-format,clang-format --dry-run --Werror $(C_FILES))
	$(call optional,clang-tidy,printf '%s\n' $(filter %.c,$(C_FILES)) | \
	    xargs -P 2 -I {} clang-tidy --quiet {} -- $(LANGUAGE) -fno-caret-diagnostics)
	$(call optional,shellcheck,shellcheck -x $(SHELL_FILES))
	$(call optional,mandoc,cd man && mandoc -T lint $(PAGES))

install: all
	install -d '$(DESTDIR)$(BINDIR)' '$(DESTDIR)$(COMPLETIONDIR)' '$(DESTDIR)$(DOCDIR)/examples'
	install -m 755 $(PROGRAMS) '$(DESTDIR)$(BINDIR)'
	install -m 755 $(filter %.sh,$(EXAMPLES)) '$(DESTDIR)$(DOCDIR)/examples'
	install -m 644 $(filter-out %.sh,$(EXAMPLES)) '$(DESTDIR)$(DOCDIR)/examples'
	for page in $(PAGES); do directory='$(DESTDIR)$(MANDIR)'/man$${page##*.}; \
	    install -d "$$directory" && install -m 644 man/$$page "$$directory" || exit; done
	for name in $(NAMES); do \
	    install -m 644 src/cmd/completion.bash '$(DESTDIR)$(COMPLETIONDIR)'/$$name || exit; done

uninstall:
	for page in $(PAGES); do rm -f '$(DESTDIR)$(MANDIR)'/man$${page##*.}/$$page; done
	for name in $(NAMES); do rm -f '$(DESTDIR)$(BINDIR)'/$$name '$(DESTDIR)$(COMPLETIONDIR)'/$$name; done
	for example in $(EXAMPLES); do rm -f '$(DESTDIR)$(DOCDIR)'/$$example; done
	rmdir '$(DESTDIR)$(DOCDIR)/examples' '$(DESTDIR)$(DOCDIR)' 2> /dev/null || :

dist:
	rm -rf .build/om-$(VERSION)
	mkdir -p .build/om-$(VERSION)
	cp -R Makefile README.md .ci .clang-format .clang-tidy .shellcheckrc src man tests examples .build/om-$(VERSION)
	tar -czf om-$(VERSION).tar.gz -C .build om-$(VERSION)
	rm -rf .build/om-$(VERSION)

clean:
	rm -rf .build $(PROGRAMS) om-$(VERSION).tar.gz

.PHONY: all deps demo test check bench fuzz fuzzed-library $(FUZZERS:%=fuzz-%) \
    lint install uninstall dist clean FORCE
.DELETE_ON_ERROR:
