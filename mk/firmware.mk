# Our own FE3 firmware (docs/firmware.md), and the files on the scenarios' disks.

FIRMWARE_FILES := build/firmware/fe3firmware build/firmware/fe3-flash.bin \
                  build/scenarios/fe3/next-firmware \
                  $(patsubst %.s,build/%.prg,$(wildcard scenarios/*/*.s))
ALL += $(FIRMWARE_FILES)

firmware_objects = $(patsubst %.s,build/%.o,$(sort $(wildcard firmware/$(1)/*.s firmware/common/*.s)))
FIRMWARE_INCLUDES := $(wildcard firmware/*.inc firmware/*/*.inc)
FIRMWARE_AS := ca65 -I firmware -I build/firmware --bin-include-dir build/firmware

build/firmware/%.o: firmware/%.s $(FIRMWARE_INCLUDES)
	@echo "ca65 $<"
	@mkdir -p $(@D)
	@$(FIRMWARE_AS) -o $@ $<

# The wedge is linked for each block that it can live in. The menu has room for only one, so it
# carries the distances between the bytes that differ, and changes those itself.
build/firmware/menu/start.o: build/firmware/wedge-A000.bin build/firmware/wedge-moves.inc
build/firmware/wedge-moves.inc: build/firmware/wedge-0400.bin build/firmware/wedge-A000.bin
	@cmp -l $^ | awk 'BEGIN { last = 1 } { print ".byte", $$1 - last; last = $$1 }' >$@
build/firmware/wedge-%.bin: firmware/wedge/wedge.cfg $(call firmware_objects,wedge)
	@ld65 -S 0x$* -o $@ -C $^

build/firmware/fe3firmware: firmware/menu/menu.cfg $(call firmware_objects,menu)
	@ld65 -m $@.map -o $@ -C $^

# The whole chip, for a programmer: erased but for $05000-$07FFF.
build/firmware/fe3-flash.bin: build/firmware/fe3firmware
	@erased() { head -c $$1 /dev/zero | LC_ALL=C tr '\0' '\377'; }; \
	    { erased 20480; cat $<; erased 491520; } >$@

# The same firmware under another version, for a scenario to update to.
build/scenarios/fe3/next-firmware: firmware/menu/menu.cfg build/firmware/next-screens.o \
        $(filter-out %/screens.o,$(call firmware_objects,menu))
	@mkdir -p $(@D)
	@ld65 -o $@ -C $^

build/firmware/next-screens.o: firmware/menu/screens.s $(FIRMWARE_INCLUDES)
	@mkdir -p $(@D)
	@$(FIRMWARE_AS) -D NEXT_VERSION -o $@ $<

# mk/programs.mk assembles the scenarios' programs.
$(filter %.prg,$(FIRMWARE_FILES)): $(wildcard scenarios/*/*.inc)
