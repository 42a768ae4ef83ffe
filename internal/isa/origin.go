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
}

// SetOrigin records in a program the machine that it was assembled for.
func SetOrigin(words []Word, spec machine.Spec) {
	words[len(words)-1].origin = origin{uint8(spec.CellBits), spec.CPU}
}

// checkOrigin refuses a program that was assembled for another core or size of cell.
func checkOrigin(words []Word, spec machine.Spec) error {
	if len(words) == 0 {
		return nil
	}
	o := words[len(words)-1].origin
	if o.cellBits != 0 && (int(o.cellBits) != spec.CellBits || o.cpu != spec.CPU) {
		return fmt.Errorf("the program was assembled for the %v core with %d-bit cells, but this is the %v core with %d-bit cells; "+
			"package target makes a program and its chip together", o.cpu, o.cellBits, spec.CPU, spec.CellBits)
	}
	return nil
}
