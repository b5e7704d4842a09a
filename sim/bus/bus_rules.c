#include "bus/bus_rules.h"

const cart_rule bus_rules[BUS_RULE_COUNT] = {
    [BUS_TWO_CHIPS] = {"BUS-TWO-CHIPS", "SRAM and flash are enabled together", false},
    [BUS_WRITE_OUTSIDE_PHI2] = {"BUS-WRITE-OUTSIDE-PHI2", "a chip is written while PHI2 is low",
                                false},
    [BUS_WRITE_ON_READ] = {"BUS-WRITE-ON-READ", "a chip is written in a CPU read cycle", false},
    [BUS_CONTENTION] = {"BUS-CONTENTION", "cartridge and computer both drive the data bus", false},
    [BUS_MEMORY_CONTENTION] = {"BUS-MEMORY-CONTENTION", "two drivers on the memories' data bus",
                               false},
    [BUS_WRITE_FLOATING] = {"BUS-WRITE-FLOATING", "a chip is written with nothing driving its data",
                            false},
    [BUS_MASTER_WITHOUT_DMA] = {"BUS-MASTER-WITHOUT-DMA",
                                "the cartridge drives the address with DMA released", false},
    [BUS_VIDEO] = {"BUS-VIDEO", "the cartridge drives the bus while the VIC-II owns it", false},
    [BUS_UNSELECTED] = {"BUS-UNSELECTED",
                        "the cartridge drives the data bus while it is not selected", false},
    [BUS_DRIVEN_HIGH] = {"BUS-DRIVEN-HIGH", "a shared open-drain line is driven high", false},
    [BUS_TRANSCEIVER_OUT] = {"BUS-TRANSCEIVER-OUT",
                             "a transceiver points the wrong way, and fights the computer", false},
    [BUS_TRANSCEIVER_IN] =
        {"BUS-TRANSCEIVER-IN",
         "a transceiver points the wrong way, and fights the board's own drivers", false},
    [BUS_TRANSCEIVER_OFF] = {"BUS-TRANSCEIVER-OFF", "a transceiver is off when it is needed",
                             false},
};
