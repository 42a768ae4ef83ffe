// Package device knows the FPGAs. Each family is one file, which says what its
// devices hold, what its PLL can make, and how its tools are run.
package device

import "slices"

// Device is one FPGA, in any package.
type Device struct {
	Name       string // As a board file gives it.
	Title      string
	LogicCells int // Four-input LUTs.
	Blocks     int // Block RAMs.
	SPRAMs     int // The UltraPlus's big single-port RAMs.
	Family     *Family
}

// Find returns the device with that name.
func Find(name string) (Device, bool) {
	for _, f := range Families {
		for _, d := range f.devices {
			if d.Family = f; d.Name == name {
				return d, true
			}
		}
	}
	return Device{}, false
}

// Names lists the names that Find knows.
func Names() (names []string) {
	for _, f := range Families {
		for _, d := range f.devices {
			names = append(names, d.Name)
		}
	}
	return names
}

// shape is one way to arrange the bits of a RAM.
type shape struct{ depth, width int }

// shapes18K are those of an 18-kilobit block. Its ninth bits are lost to a port narrower than nine.
var shapes18K = []shape{{512, 36}, {1024, 18}, {2048, 9}, {4096, 4}, {8192, 2}, {16384, 1}}

// The size of a single-port RAM. Its write mask lets it also serve as twice as many bytes.
const (
	SPRAMDepth = 16384
	SPRAMWidth = 16
)

var spramShapes = []shape{{SPRAMDepth, SPRAMWidth}, {2 * SPRAMDepth, SPRAMWidth / 2}}

// BlocksFor is how many block RAMs a memory takes.
func (f *Family) BlocksFor(width, depth int) int { return fewest(f.blockShapes, width, depth) }

// MostBlocksFor is no less than Yosys takes for a memory, which may be more than BlocksFor: it
// spends a block to save multiplexers. It takes the cheapest shape, where a bit of a multiplexer
// or a write enable costs 1, and a block 128 or more.
func (f *Family) MostBlocksFor(width, depth int) int {
	const blockCost = 128
	costs := make([]int, len(f.blockShapes))
	for i, s := range f.blockShapes {
		rows := ceilDiv(depth, s.depth)
		costs[i] = blockCost*rows*ceilDiv(width, s.width) + (rows-1)*width + rows
	}
	return slices.Min(costs) / blockCost
}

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
