# The README lists the targets. Everything is built under build/ and target/.

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI := 1

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
libdir := $(if $(filter /%,$(LIBDIR)),,$(PREFIX)/)$(LIBDIR)

CARGO ?= cargo
CARGO_TARGET_DIR ?= target
OBJCOPY ?= objcopy
CFLAGS ?= -O2
DATA ?= ../shared/data
GRAPH ?= examples-c/railway.d
SECTIONS ?= real

release := $(CARGO_TARGET_DIR)/release
system := $(shell uname -s)
ifeq ($(system),Darwin)
  link_name := libcyclemean.dylib
  soname := libcyclemean.$(ABI).dylib
  shared := libcyclemean.$(VERSION).dylib
  rpath := -Wl,-rpath,@loader_path/lib
  system_libs := -lm
else
  link_name := libcyclemean.so
  soname := $(link_name).$(ABI)
  shared := $(link_name).$(VERSION)
  rpath := -Wl,-rpath,'$$ORIGIN/lib'
  system_libs := -lpthread -ldl -lm
endif

rust_sources := Cargo.toml Cargo.lock build.rs cbindgen.toml $(shell find src -name '*.rs')
libraries := build/lib/$(shared) build/lib/libcyclemean.a
examples := $(patsubst examples-c/%.c,build/%,$(wildcard examples-c/*.c))
link_flags := -Lbuild/lib -lcyclemean $(rpath)

.PHONY: all run test bench header install uninstall matlab mex deb clean
.DELETE_ON_ERROR:

all: $(libraries) $(examples)

run: all
	build/dimacs $(ARGS) "$(GRAPH)"

test: all
	CARGO="$(CARGO)" MAKE="$(MAKE)" CYCLEMEAN_DATA="$(DATA)" tests/run.sh $(ONLY)

clean:
	rm -rf build
	$(CARGO) clean

# ---- Libraries and examples

# Real prerequisites, so that `make install` after `make` has no need of cargo.
build/lib/$(shared): $(rust_sources)
	$(CARGO) build --release --target-dir "$(CARGO_TARGET_DIR)"
	mkdir -p $(@D)
	rm -f $@
	cp "$(release)/$(link_name)" $@
	ln -sf $(shared) $(@D)/$(soname)
	ln -sf $(soname) $(@D)/$(link_name)

build/lib/libcyclemean.a: build/lib/$(shared) packaging/static-library.sh
	LD="$(LD)" AR="$(AR)" OBJCOPY="$(OBJCOPY)" packaging/static-library.sh "$(release)/libcyclemean.a" $@

build/%: examples-c/%.c examples-c/dimacs.h include/cyclemean.h build/lib/$(shared)
	$(CC) -std=c99 $(CFLAGS) -Iinclude $< -o $@ $(LDFLAGS) $(link_flags)

header:
	touch build.rs
	$(CARGO) check --target-dir "$(CARGO_TARGET_DIR)"
	cp "$$(ls -t "$(CARGO_TARGET_DIR)"/debug/build/cyclemean-*/out/cyclemean.h | head -n 1)" include/

include packaging/install.mk
include benches/bench.mk

# ---- MATLAB and Octave

matlab: build/lib/libcyclemean.a
	rm -f build/matlab/*.m build/matlab/private/*.m
	mkdir -p build/matlab/private build/matlab/source
	cp bindings/matlab/*.m build/matlab/
	cp bindings/matlab/private/*.m build/matlab/private/
	cp bindings/matlab/*.[ch]pp include/cyclemean.h include/cyclemean.hpp $< build/matlab/source/

mex: matlab
	@if command -v mkoctfile >/dev/null; then cd build/matlab && octave --no-gui --norc --no-history --quiet --eval cyclemean_build; \
	elif command -v matlab >/dev/null; then cd build/matlab && matlab -batch cyclemean_build; \
	else echo "make mex needs MATLAB, or the Debian packages octave and octave-dev" >&2; exit 1; fi

deb: $(libraries) mex
	packaging/deb.sh $(VERSION)
