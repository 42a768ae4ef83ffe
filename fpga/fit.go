package fpga

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"bfcpu/fpga/internal/device"
	"bfcpu/hw"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// DefaultTape is the length of the board's tape for cells of that size. Wider
// cells get as many bytes of block RAM, or what the single-port RAM can hold.
func (b *Board) DefaultTape(cellBits int) int {
	if n := b.file.Device.SPRAMs; n > 0 {
		return min(b.file.TapeCells, n*device.SPRAMDepth*device.SPRAMWidth/cellBits)
	}
	return max(b.file.TapeCells*8/cellBits, 1)
}

// tapeBanks is as many banks as the single-port RAMs can make, or zero without them.
func (b *Board) tapeBanks(cellBits int) int {
	return b.file.Device.SPRAMs / device.SPRAMsFor(cellBits, 1)
}

// ramUse is the RAM that a design takes.
type ramUse struct {
	program, tape, serial int // Block RAMs.
	atMost                int // No more block RAMs than this in all, whatever shapes Yosys chooses.
	sprams                int
}

func (u ramUse) blocks() int { return u.program + u.tape + u.serial }

// chipRAMs is a chip's memories. A tape in banks is for single-port RAM, and all the rest for block RAM.
type chipRAMs struct{ program, tape, serial, singlePort []rtl.RAM }

func ramsOf(c hw.Config) (r chipRAMs, err error) {
	design, err := hw.Build(c)
	if err != nil {
		return r, err
	}
	r.tape, r.program, r.serial = anatomy.Of(design.Netlist()).RAMs(design.Netlist())
	if c.TapeBanks > 0 {
		r.tape, r.singlePort = nil, r.tape
	}
	return r, nil
}

// ramUse counts the memories of the real design, though with a stand-in for its
// program, whose instructions change no memory's size.
func (b *Board) ramUse(c hw.Config) (ramUse, error) {
	if c.Program != nil {
		c.Program, c.Listing = isa.Alone(isa.Word{Op: isa.Halt}, c.CPU), nil
	}
	rams, err := ramsOf(c)
	total := func(rams []rtl.RAM, cost func(width, depth int) int) (sum int) {
		for _, ram := range rams {
			sum += cost(ram.Width, ram.Depth)
		}
		return sum
	}
	family := b.file.Device.Family
	blocks := family.BlocksFor
	return ramUse{
		program: total(rams.program, blocks), tape: total(rams.tape, blocks), serial: total(rams.serial, blocks),
		atMost: total(slices.Concat(rams.program, rams.tape, rams.serial), family.MostBlocksFor),
		sprams: total(rams.singlePort, device.SPRAMsFor),
	}, err
}

// Program memory is sized in whole rows of the shallowest block RAM, and is not
// made smaller than usualWords unless it must be.
const (
	wordStep   = 256
	usualWords = 512
)

// programSizes lists the sizes of program memory to try, best first. A power of
// two needs no multiplexers after the RAMs, which would slow the clock.
func (b *Board) programSizes(c hw.Config) []int {
	if c.ProgramWords != 0 {
		return []int{c.ProgramWords}
	}
	if c.Program == nil {
		sizes := []int{b.file.ProgramWords}
		for words := b.file.ProgramWords / 2; words >= wordStep; words /= 2 {
			sizes = append(sizes, words)
		}
		return sizes
	}
	n, step := len(c.Program), wordStep*isa.Slots(c.CPU)
	return []int{max(1<<bits.Len(uint(n-1)), usualWords*isa.Slots(c.CPU)), (n + step - 1) / step * step}
}

// logicCells is about how many logic cells c takes, if its program uses the whole of the core.
func logicCells(c hw.Config) int {
	const loader = 1500
	cells := 600 + 36*c.CellBits
	if c.CPU == machine.CPUWide {
		cells = 3000 + 250*c.CellBits
	}
	if c.Program == nil {
		cells += loader
	}
	return cells
}

// lacksLogic is only ever true of the wide core. A simple program can leave out half of the scalar one.
func (b *Board) lacksLogic(c hw.Config) bool {
	return c.CPU == machine.CPUWide && logicCells(c) > b.file.Device.LogicCells
}

// trySizes returns c with the best memories that fit or, failing that, the smallest.
func (b *Board) trySizes(c hw.Config) (sized hw.Config, use ramUse, fits bool, err error) {
	if c.TapeBanks = 0; isa.CoreOf(c.CPU).Banks {
		c.TapeBanks = b.tapeBanks(c.CellBits)
	}
	for _, c.ProgramWords = range b.programSizes(c) {
		if use, err = b.ramUse(c); err != nil {
			break
		}
		if fits = use.blocks() <= b.file.Device.Blocks && use.sprams <= b.file.Device.SPRAMs; fits {
			break
		}
	}
	return c, use, fits && (c.Program != nil || b.file.Loader) && !b.lacksLogic(c), err
}

func (b *Board) sizeMemories(c hw.Config) (hw.Config, error) {
	if err := c.Spec.Validate(); err != nil {
		return c, err
	}
	sized, use, fits, err := b.trySizes(c)
	if err != nil || fits {
		return sized, err
	}
	return c, noRoom{errors.New(strings.Join(b.shortfall(sized, use), "\n"))}
}

// shortfall says what a machine needs, and what the board has.
func (b *Board) shortfall(c hw.Config, use ramUse) []string {
	d := b.file.Device
	if c.Program == nil && !b.file.Loader {
		return []string{fmt.Sprintf("the loader does not fit the %d logic cells of %s, so give a program to build in", d.LogicCells, b.Name)}
	}
	if b.lacksLogic(c) {
		return []string{fmt.Sprintf("%s cannot hold the wide core: that needs about %d logic cells, and its %s has %d", b.Name, logicCells(c), d.Title, d.LogicCells)}
	}
	words := c.ProgramWords
	if c.Program != nil {
		words = len(c.Program)
	}
	lines := []string{fmt.Sprintf("%s cannot hold %d words of program with %d cells of %d bits", b.Name, words, c.TapeCells, c.CellBits)}
	if use.blocks() > d.Blocks {
		lines = append(lines, fmt.Sprintf("  They need %d block RAMs (program %d, tape %d, serial port %d), and its %s has %d.",
			use.blocks(), use.program, use.tape, use.serial, d.Title, d.Blocks))
	}
	if use.sprams > d.SPRAMs {
		lines = append(lines, fmt.Sprintf("  The tape needs %d single-port RAMs, and its %s has %d.", use.sprams, d.Title, d.SPRAMs))
	}
	return lines
}

// largest is the greatest n up to most for which ok holds, or zero. ok must hold for all that are less.
func largest(most int, ok func(n int) bool) int {
	low := 0
	for high := most; low < high; {
		if n := (low + high + 1) / 2; ok(n) {
			low = n
		} else {
			high = n - 1
		}
	}
	return low
}

// Capacity is what a board holds with 8-bit cells and its default tape.
type Capacity struct {
	TapeCells   int     `json:"tape_cells"`
	BakedWords  int     `json:"baked_words"`  // The longest program that can be built in.
	LoaderWords int     `json:"loader_words"` // Program memory with the loader; zero if that does not fit.
	ClockMHz    float64 `json:"clock_mhz"`
	LoaderMHz   float64 `json:"loader_mhz"`
}

// Capacity works out what the board holds.
func (b *Board) Capacity() Capacity {
	c := hw.Config{Spec: machine.Default()}
	c.TapeCells = b.DefaultTape(c.CellBits)
	clock, _ := b.clockUpTo(b.file.ClockMHz) // Checked when the file was read.
	held := Capacity{TapeCells: c.TapeCells, ClockMHz: roundTo(clock.MHz, 6)}
	if sized, _, fits, _ := b.trySizes(c); fits {
		clock, _ = b.clockUpTo(b.file.LoaderMHz)
		held.LoaderWords, held.LoaderMHz = sized.ProgramWords, roundTo(clock.MHz, 6)
	}
	const moreThanAnyHolds = 1 << 18
	c.Program = []isa.Word{{Op: isa.Halt}}
	held.BakedWords = wordStep * largest(moreThanAnyHolds/wordStep, func(n int) bool {
		c.ProgramWords = n * wordStep
		return b.surelyHolds(c)
	})
	return held
}
