# All the tests again, on another Debian release and with newer tools. GOAL names the target to make
# there.

GOAL ?= test-long
DEBIAN_SUITE ?= trixie
DEBIAN_ROOT ?= $(CURDIR)/build/$(DEBIAN_SUITE)
CONDA_TOOLS ?= $(CURDIR)/build/conda-forge

.PHONY: test-debian test-conda
test-debian: ## As root: run all tests on Debian 13, in a root that debootstrap makes in DEBIAN_ROOT
	@scripts/install-packages.sh debian
	@scripts/systems/debian.sh '$(DEBIAN_ROOT)' '$(DEBIAN_SUITE)' make JOBS=$(JOBS) $(GOAL)

test-conda: ## Run all tests with conda-forge's Verilator, Icarus and Yosys, installed in CONDA_TOOLS
	@scripts/systems/conda.sh '$(CONDA_TOOLS)' $(MAKE) JOBS=$(JOBS) $(GOAL)
