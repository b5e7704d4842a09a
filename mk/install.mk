# Installing and packaging. docs/install.md lists what goes where.

PREFIX ?= /usr/local
# This goes up when a struct in cmodel/ grows. An install leaves the older library where it is.
SOVERSION := 1

# What the program reads at run time (sim/util/share.h): these folders, where they exist, the
# headers and runtime folders of sim/, and whatever ALL builds in a folder below build/.
SHARED += rtl cmodel vectors scenarios course firmware web scripts examples docs \
          README.md LICENSE
SHARED_BUILT = $(filter-out $(addprefix build/,$(notdir $(ALL))),$(ALL))

LIBRARY_OBJECTS := $(patsubst %.c,build/pic/%.o,$(wildcard cmodel/*.c))
INSTALL_NEEDS := build/libcartmodel.a build/libcartmodel.so
TEST_NEEDS += $(INSTALL_NEEDS)
# examples/embed.c names the headers as they are installed.
LINT_INCLUDES += -Ibuild/include
ALL += build/cartmodel-headers

build/cartmodel-headers:
	@mkdir -p build/include
	@ln -sfn ../../cmodel build/include/cartmodel
	@touch $@

FLAVOURS += pic
COMPILE.pic = $(CC) $(STRICT) $(CPPFLAGS) $(CFLAGS) -fPIC

build/libcartmodel.a: $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

build/libcartmodel.so: $(LIBRARY_OBJECTS)
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(@F).$(SOVERSION) -o $@ $^

# The scripts take their settings from the environment, where a path may have spaces.
INSTALL_TARGETS := install uninstall dist deb
$(INSTALL_TARGETS): export PREFIX := $(PREFIX)
$(INSTALL_TARGETS): export VERSION := $(VERSION)
$(INSTALL_TARGETS): export SOVERSION := $(SOVERSION)
$(INSTALL_TARGETS): export SHARED_FILES = $(wildcard $(SHARED))
$(INSTALL_TARGETS): export BUILT_FILES = $(SHARED_BUILT)

.PHONY: $(INSTALL_TARGETS) installable
installable:
	@scripts/install-packages.sh sim
	@$(MAKE) -j$(JOBS) all $(INSTALL_NEEDS)

install: installable ## Install below PREFIX (/usr/local), or DESTDIR/PREFIX
	@scripts/packaging/install.sh

uninstall: ## Remove what make install put below PREFIX
	@scripts/packaging/install.sh --remove

dist: ## Pack the last commit as build/cartbench-VERSION.tar.gz
	@test -e .git || { echo "make dist needs a git checkout" >&2; exit 2; }
	@git diff --quiet HEAD || echo "note: uncommitted changes are left out"
	@mkdir -p build
	git archive --prefix=cartbench-$(VERSION)/ -o build/cartbench-$(VERSION).tar.gz HEAD

deb: installable ## Build the Debian package, build/cartbench_VERSION_ARCH.deb
	@scripts/install-packages.sh deb
	@scripts/packaging/deb.sh
