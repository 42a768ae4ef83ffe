package device

import (
	"bfcpu/fpga/internal/sdf"
	"bfcpu/fpga/internal/tool"
)

// Families lists every family.
var Families = []*Family{ICE40, ECP5, Gowin}

// Family is a line of devices that share primitives and tools.
type Family struct {
	Name        string // In lower case, as Yosys spells it.
	devices     []Device
	blockShapes []shape

	// What a board file may say.
	Part        func(d Device, pkg string, speed int) (Part, error) // A speed of zero is the usual one.
	IOStandards bool                                                // A pin may name one.
	PadPLL      bool                                                // An oscillator may be on a PLL's own pad.
	FlashFirst  bool                                                // Its boards are usually loaded into flash, not SRAM.

	pllSettings func(d Device, inMHz float64) []Clock // The best way to make a frequency comes first.
	PLL         func(Target) string                   // Verilog that makes clk and locked from oscillator.

	// Synthesis.
	Yosys     tool.Need
	Synthesis func(t Target, top string) string                // Yosys's commands, between reading the design and writing it.
	Mend      func(netlist []byte, top string) ([]byte, error) // If not nil, changes the netlist for nextpnr's sake.
	RAMKinds  map[string]string                                // The primitives that Yosys can make of a memory.

	// Place and route.
	Router          tool.Need
	Constraints     func(Target) string
	Comment         string                                  // What starts a comment in the constraints.
	RouteArgs       func(Target) []string                   // The arguments that name the part, the constraints and the results.
	LogicCells      []string                                // The names of logic cells in nextpnr's report.
	BlockRAM, SPRAM string                                  // The names of the RAMs in nextpnr's report.
	Retime          func(delays string) (sdf.Timing, error) // If not nil, times DelaysFile, because nextpnr leaves paths out.
	Headroom        float64                                 // Fmax must be this many times the clock.

	forWide func(Family) *Family // If not nil, changes the flow for the wide core.

	Packer   tool.Need
	PackArgs func(Target) []string

	ConstraintsFile, RoutedFile, BitstreamFile string // The packer makes the last from the second.
}

// ForWide is the family with its flow for a design that has the wide core.
func (f *Family) ForWide() *Family {
	if f.forWide == nil {
		return f
	}
	return f.forWide(*f)
}

// What some families have nextpnr write.
const (
	PlacedFile = "routed.json" // Its netlist.
	DelaysFile = "timing.sdf"
)

// The kinds of RAM.
const (
	Block       = "block"
	SinglePort  = "single-port"
	Distributed = "distributed"
)

// jitterHeadroom is for the PLL's jitter, which nextpnr leaves out.
const jitterHeadroom = 1.03

// The oldest tools for a Lattice part. Before these, Yosys lacks no_rw_check,
// and nextpnr counts an ECP5's logic in slices.
const (
	oldestYosys   = "0.18"
	oldestNextpnr = "0.4"
)

// Part is a device's package and speed grade, as its tools spell them.
type Part struct {
	Package string
	Speed   int // Zero if there is none to choose.
}

// Target is a device as a board wires and clocks it.
type Target struct {
	Device
	Part
	Clock  Clock
	PadPLL bool
	Ports  []Port // The oscillator is first.
}

// Port is one pin of a design.
type Port struct {
	Name string
	Pin
	Input bool
	Pull  Pull
}

// Pin is one pin of the package. The zero Pin is one that the board lacks.
type Pin struct {
	Site     string // Its name on the package, such as 35 or J3.
	Low      bool   // Lit or pressed when low.
	Standard string // Such as LVCMOS33.
}

// Wired reports whether the board has this pin.
func (p Pin) Wired() bool { return p.Site != "" }

// Pull is the resistor that keeps an input at rest when nothing drives it.
type Pull string

// The resistors, as constraints spell them.
const (
	PullNone Pull = "NONE"
	PullUp   Pull = "UP"
	PullDown Pull = "DOWN"
)
