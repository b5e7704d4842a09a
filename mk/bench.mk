# The workloads of `cartbench bench`. mk/programs.mk has the rule that assembles them.

WORKLOADS := $(patsubst %.s,build/%.prg,$(wildcard scripts/bench/workloads/*.s))
ALL += $(WORKLOADS)

$(WORKLOADS): scripts/bench/workloads/workload.inc
