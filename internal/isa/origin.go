package isa

import (
	"fmt"

	"bfcpu/machine"
)

// origin is the machine that a program was assembled for, or zero if that is unknown.
// Most instructions are legal on every machine but mean different things, and callers
// pass them round as a bare slice. So the last one carries this, outside its encoding.
type origin struct {
	cellBits uint8
	cpu      machine.CPU
	ring     uint16 // From ringOf, or zero if the instructions suit any tape.
}

// ringOf tells tapes apart by where they wrap. It is only a digest, so that a Word stays at 16 bytes.
func ringOf(spec machine.Spec) uint16 {
	const prime = 65521
	if spec.Bounds != machine.BoundsWrap {
		return 1
	}
	return uint16(2 + spec.TapeCells%prime)
}

// SetOrigin records in a program the machine that it was assembled for. Moves go the short
// way round a ring, and an optimised program relies on which cells are distinct on any tape.
func SetOrigin(words []Word, spec machine.Spec, optimised bool) {
	o := origin{cellBits: uint8(spec.CellBits), cpu: spec.CPU}
	if optimised || spec.Bounds == machine.BoundsWrap {
		o.ring = ringOf(spec)
	}
	words[len(words)-1].origin = o
}

// checkOrigin refuses a program that was assembled for another core, size of cell or ring.
func checkOrigin(words []Word, spec machine.Spec) error {
	if len(words) == 0 {
		return nil
	}
	const cure = "package target makes a program and its chip together"
	switch o := words[len(words)-1].origin; {
	case o.cellBits != 0 && (int(o.cellBits) != spec.CellBits || o.cpu != spec.CPU):
		return fmt.Errorf("the program was assembled for the %v core with %d-bit cells, but this is the %v core with %d-bit cells; "+
			cure, o.cpu, o.cellBits, spec.CPU, spec.CellBits)
	case o.ring != 0 && o.ring != ringOf(spec):
		return fmt.Errorf("the program was assembled for a tape that wraps differently from this one, which has --bounds %v --tape %d; "+
			cure, spec.Bounds, spec.TapeCells)
	}
	return nil
}
