# The long checks of docs/assurance.md. make test runs a short one of each kind.

SEED ?= 1

.PHONY: prove mutate coverage
prove: all ## Prove every variant and size of each core equal to its C model
	build/cartbench prove --all -j $(JOBS)

mutate: all ## Plant 500 faults from SEED in every variant, and see that the vectors kill them
	build/cartbench mutate --all --seed $(SEED) -j $(JOBS)

coverage: all ## Measure the vectors' coverage of rules, cases, lines and toggles
	build/cartbench run --coverage -j $(JOBS) vectors/*/*.vec
