package isa

// Measures are what a textbook counts over a run. The hardware's cycle accounting and the model both give them.
type Measures struct {
	Instructions uint64 `json:"instructions"` // Those that retired. Neither padding nor the halt counts.
	Branches     uint64 `json:"branches"`     // Those of them that test a cell.
	Mispredicts  uint64 `json:"mispredicts"`
	StallCycles  uint64 `json:"stall_cycles"` // Bubbles from a data hazard, or from a busy bank of the tape.
}

// Plus joins the measures of two stretches of a run.
func (m Measures) Plus(more Measures) Measures {
	return Measures{m.Instructions + more.Instructions, m.Branches + more.Branches, m.Mispredicts + more.Mispredicts, m.StallCycles + more.StallCycles}
}
