# The CPLDs' fuse databases are not ours, and stay outside the checkout. The tests make up their own.

.PHONY: fuse-data
fuse-data: ## Clone the two fuse databases, to read and write CPLD fuse maps
	@scripts/install-packages.sh fuse-data
	@scripts/fuse-data

build/fuzz/jedec: | build/made-up-parts

build/made-up-parts: tests/cli/made_up_parts.py
	@python3 -B $< $@
	@touch $@
