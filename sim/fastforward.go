package sim

import "bfcpu/sim/internal/fastforward"

// handle is a private name under which a Board can embed a fastforward.Handle.
type handle = fastforward.Handle

// SkippedCycles counts the cycles, among Cycles and RunCycles, that the model ran in place of the netlist.
func (b *Board) SkippedCycles() uint64 { return b.chip.skipped.Cycles }

// WhyNetlist says why the netlist runs every cycle in spite of Options.FastForward. Otherwise it is empty.
func (b *Board) WhyNetlist() string {
	switch d := b.chip.driver; {
	case d == nil:
		return ""
	case d.Obstacle == "" && d.Horizon == 0:
		return "probes must see every cycle"
	default:
		return d.Obstacle
	}
}

// driven is a Board as package fastforward sees it.
type driven struct{ *Board }

func (b driven) Run(until uint64) bool {
	b.runNetlist(until)
	return b.failure == nil && b.chip.stop == Reached
}

func (b driven) QuietUntil() uint64 {
	p := &b.port
	if p.nextEvent() != never || p.maySend(b.chip.nextEdge()) {
		return 0
	}
	return uint64(p.nextRelease()/b.chip.period) - 1
}

func (b driven) Skip(c fastforward.Counts) {
	b.chip.cycles += c.Cycles
	b.chip.skipped.Add(c)
}

func (b driven) Skipped() fastforward.Counts { return b.chip.skipped }
