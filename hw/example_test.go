package hw_test

import (
	"fmt"
	"log"

	"bfcpu/hw"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/target"
)

// The design's WriteVerilog prints it. This lists its pins.
func Example() {
	settings := target.For(machine.Spec{CellBits: 8, TapeCells: 4096})
	settings.ClocksPerBit = 12_000_000 / 115_200
	cat, err := target.Compile("cat.b", ",[.[-],]", settings)
	if err != nil {
		log.Fatal(err)
	}
	design, err := hw.Build(cat.Config)
	if err != nil {
		log.Fatal(err)
	}
	for _, net := range design.Netlist().Nets {
		if net.Scope == 0 && net.Kind == rtl.KindOutput {
			fmt.Println(net.Name)
		}
	}
	// Output:
	// uart_tx
	// uart_cts_n
	// waiting
	// halted
	// fault
}
