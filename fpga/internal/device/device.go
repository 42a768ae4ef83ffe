// Package device knows the FPGAs: what each holds, and what its PLL can make.
package device

import "slices"

// Family is a line of devices that share primitives and tools.
type Family string

// The families, as Yosys and nextpnr spell them.
const (
	ICE40 Family = "ice40"
	ECP5  Family = "ecp5"
)

// Device is one FPGA, in any package.
type Device struct {
	Name       string // nextpnr's option for it, without the dashes.
	Title      string
	Family     Family
	LogicCells int // Four-input LUTs.
	Blocks     int // Block RAMs.
	SPRAMs     int // The UltraPlus's big single-port RAMs.
}

// All lists the devices. The 12F is counted as it is sold, although nextpnr
// offers the whole of the 25F's die.
var All = []Device{
	{"hx1k", "iCE40 HX1K", ICE40, 1280, 16, 0},
	{"lp1k", "iCE40 LP1K", ICE40, 1280, 16, 0},
	{"hx8k", "iCE40 HX8K", ICE40, 7680, 32, 0},
	{"lp8k", "iCE40 LP8K", ICE40, 7680, 32, 0},
	{"up5k", "iCE40 UP5K", ICE40, 5280, 30, 4},
	{"12k", "ECP5 12F", ECP5, 12144, 32, 0},
	{"25k", "ECP5 25F", ECP5, 24288, 56, 0},
	{"45k", "ECP5 45F", ECP5, 43848, 108, 0},
	{"85k", "ECP5 85F", ECP5, 83640, 208, 0},
	{"um-25k", "ECP5 UM 25F", ECP5, 24288, 56, 0},
	{"um-45k", "ECP5 UM 45F", ECP5, 43848, 108, 0},
	{"um-85k", "ECP5 UM 85F", ECP5, 83640, 208, 0},
	{"um5g-25k", "ECP5 5G 25F", ECP5, 24288, 56, 0},
	{"um5g-45k", "ECP5 5G 45F", ECP5, 43848, 108, 0},
	{"um5g-85k", "ECP5 5G 85F", ECP5, 83640, 208, 0},
}

// Find returns the device with that name.
func Find(name string) (Device, bool) {
	i := slices.IndexFunc(All, func(d Device) bool { return d.Name == name })
	if i < 0 {
		return Device{}, false
	}
	return All[i], true
}

// Names lists the names that Find knows.
func Names() []string {
	names := make([]string, len(All))
	for i, d := range All {
		names[i] = d.Name
	}
	return names
}

// shape is one way to arrange the bits of a RAM.
type shape struct{ depth, width int }

var blockShapes = map[Family][]shape{
	ICE40: {{256, 16}, {512, 8}, {1024, 4}, {2048, 2}},
	ECP5:  {{512, 36}, {1024, 18}, {2048, 9}, {4096, 4}, {8192, 2}, {16384, 1}},
}

// The size of a single-port RAM. Its write mask lets it also serve as twice as many bytes.
const (
	SPRAMDepth = 16384
	SPRAMWidth = 16
)

var spramShapes = []shape{{SPRAMDepth, SPRAMWidth}, {2 * SPRAMDepth, SPRAMWidth / 2}}

// BlocksFor is how many block RAMs a memory takes.
func (f Family) BlocksFor(width, depth int) int { return fewest(blockShapes[f], width, depth) }

// SPRAMsFor is how many single-port RAMs a memory takes.
func SPRAMsFor(width, depth int) int { return fewest(spramShapes, width, depth) }

func fewest(shapes []shape, width, depth int) int {
	counts := make([]int, len(shapes))
	for i, s := range shapes {
		counts[i] = ceilDiv(width, s.width) * ceilDiv(depth, s.depth)
	}
	return slices.Min(counts)
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
