#!/usr/bin/env bats
# The Makefile, as a packager uses it.
load helpers

# In a copy, and untouched by the make that runs these tests.
make() {
    env -u MAKEFLAGS -u MAKELEVEL -u BUILD -u BIN -u CFLAGS -u CC make -s "$@"
}

unpack() {
    mkdir source
    cp -R "$ROOT"/{Makefile,README.md,.ci,.clang-format,.clang-tidy,.shellcheckrc,src,man,tests,examples} source
    make -C source dist
    tar -xzf source/om-*.tar.gz
    rm -r source
    mv om-* source
}

@test "the tarball builds in parallel, installs, runs without its source, and uninstalls" {
    unpack
    make -C source -j4 install CFLAGS=-O0 DESTDIR="$PWD/stage area" PREFIX=/opt/om
    prefix="$PWD/stage area/opt/om"

    touch -t 203001010000 source/src/online/index/price.h
    make -C source --no-silent CFLAGS=-O0 > rebuilt 2> /dev/null
    same "$(cd source; grep -l online/index/price.h src/*/*.c src/*/*/*.c | sed 's/^/cc /' | sort)" "$(grep '^cc ' rebuilt | sort)"
    make -C source --no-silent CFLAGS=-O0 V=1 2> /dev/null | grep -e '-std=c11 .* src/online/index/price.c' > rebuilt
    mv source moved

    same 1000 "$(PATH=$prefix/bin /bin/sh -c 'om-gen | om-assign | om-score' | key jobs)"
    awk -f moved/tests/transcripts.awk moved/README.md
    for script in ./*.sh; do
        PATH=$prefix/bin:$PATH bash -e "$script" | diff "${script%.sh}.out" -
    done
    for file in man/man1/om-assign.1 man/man5/om-stream.5 man/man7/om.7 bash-completion/completions/om-opt; do
        [ -f "$prefix/share/$file" ]
    done
    PATH=$prefix/bin:$PATH "$prefix/share/doc/om/examples/paper.sh" | has ' ok$'
    make -C moved uninstall DESTDIR="$PWD/stage area" PREFIX=/opt/om
    same '<>' "<$(find 'stage area' -type f)>"
}

@test "without xxhash.h, make says what to install" {
    unpack
    fails 2 'make deps.*libxxhash-dev' make -C source CPPFLAGS=-nostdinc
    mkdir old
    echo '#define XXH_VERSION_NUMBER 703' > old/xxhash.h
    fails 2 'xxHash 0.8.0 or later' make -C source CPPFLAGS="-I$PWD/old"
}

@test "includes point one way, and the mathematics does no I/O" {
    cd "$ROOT/src"
    above=none
    for layer in cmd run gen input stream online offline model table io number base; do
        same '<>' "<$(grep -rE "#include \"($above)/" "$layer")>"
        above="$above|$layer"
    done
    same '<>' "<$(grep -rE '#include "(io|table)/' online offline model)>"
}
