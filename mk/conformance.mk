# The outside evidence. Every scripts/conformance/*_table.py checks a table of tests/conformance/, and the
# others run public programs from the user's own copies: CORPUS and ROMS name their folders.

CONFORMANCE_TABLES := $(sort $(wildcard scripts/conformance/*_table.py))

.PHONY: conformance
conformance: ## Check the measured tables; with CORPUS=DIR ROMS=DIR, the public test programs too
	@scripts/install-packages.sh sim conformance
	@$(MAKE) -j$(JOBS) all
	@scripts/conformance/run.sh $(CONFORMANCE_TABLES)
