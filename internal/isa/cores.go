package isa

import "bfcpu/machine"

// Core is what the rest of the project needs to know about a core.
type Core struct {
	Title  string // Its kind, in a textbook's terms.
	Format int    // Numbers the layout and meaning of its instructions, as Format does the scalar core's.
	Slots  int    // Instructions that it issues in a cycle.
	Stages int    // The depth of its pipeline, from fetch to retire.
	Banks  bool   // Its tape may be in banks of single-port RAM. Otherwise it is in Lanes of dual-port RAM.
	Leaps  bool   // A Move with a constant is a long move.
}

var cores = [...]Core{
	machine.CPUScalar: {Title: "single-issue pipeline", Format: Format, Slots: 1, Stages: 5, Banks: true},
	machine.CPUWide:   {Title: "four-issue VLIW", Format: 2, Slots: WideSlots, Stages: 6, Leaps: true},
}

// CoreOf describes a core. For a value that Spec.Validate would refuse, it describes the scalar one.
func CoreOf(cpu machine.CPU) Core {
	if int(cpu) >= len(cores) {
		cpu = machine.CPUScalar
	}
	return cores[cpu]
}

// Bundles reports whether the assembler must pack the core's instructions into bundles.
func (c Core) Bundles() bool { return c.Slots > 1 }

// Slots is how many instructions a core fetches at once.
func Slots(cpu machine.CPU) int { return CoreOf(cpu).Slots }
