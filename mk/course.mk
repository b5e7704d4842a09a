# The course's test programs.

ALL += $(patsubst %.s,build/%.prg,$(wildcard course/*/*.s))
