package fastforward

import (
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// Likeness is how far the netlist is as it would be had it run every cycle. The cycle, the pins,
// the tape and all else that decides the rest of the run always are. But a hand-over leaves
// old values, which nothing uses, in other registers until the hardware overwrites them.
type Likeness uint8

// The degrees of likeness.
const (
	// Refilling: the pipeline's registers may differ.
	Refilling Likeness = iota
	// Refilled: they agree, but for what a lane of the tape last read if it has not read since, and
	// the predictor's copies of the latest branches. Either may reach a signal that is not in use.
	Refilled
	// Identical: every signal agrees.
	Identical
)

// refillBundles is how many bundles must execute for a value to have left every stage, with some to spare.
const refillBundles = 8

// settling is probes that follow the likeness. They count bundles while the pipeline refills,
// wait for each register that lingers to be overwritten, and count again while the old values leave.
type settling struct {
	bundles   rtl.NodeID
	lingering []countdown
}

type countdown struct {
	node rtl.NodeID
	from uint64
}

func (h *hardware) attachSettling(p *engine.Probes) *settling {
	const width = 8
	less := func(n, when rtl.NodeID) rtl.NodeID {
		lower := p.Add(rtl.Node{Op: rtl.OpSub, Width: width, Args: [3]rtl.NodeID{n, p.Const(width, 1)}})
		return p.Mux(p.And(when, p.Not(p.Is(n, 0))), lower, n)
	}
	s := &settling{}
	s.bundles = p.Register(width, 0, func(bundles rtl.NodeID) rtl.NodeID {
		refilled, gone := p.Is(bundles, refillBundles), p.And()
		linger := func(overwritten rtl.NodeID, times int) {
			left := p.Register(width, 0, func(left rtl.NodeID) rtl.NodeID { return less(left, p.And(refilled, overwritten)) })
			s.lingering, gone = append(s.lingering, countdown{left, uint64(times)}), p.And(gone, p.Is(left, 0))
		}
		for _, port := range h.readPorts {
			if slices.Contains(h.lanes, port.ram) {
				linger(port.enabled, 1)
			}
		}
		linger(h.node(h.Handover.Resolves), len(h.Handover.Recent))
		return less(bundles, p.And(h.node(h.Handover.Executes), p.Or(gone, p.Not(refilled))))
	})
	return s
}

func (s *settling) restart(e engine.Engine) {
	e.SetRegister(s.bundles, 2*refillBundles)
	for _, c := range s.lingering {
		e.SetRegister(c.node, c.from)
	}
}

// Likeness is that of the present cycle. It can be asked only of a board with probes of its own.
func (d *Driver) Likeness() Likeness {
	switch {
	case d.settling == nil || d.engine.Get(d.settling.bundles) == 0:
		return Identical
	case d.engine.Get(d.settling.bundles) <= refillBundles:
		return Refilled
	}
	return Refilling
}
