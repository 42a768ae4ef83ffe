package wave

import (
	"bfcpu/sim"
	"bfcpu/sim/internal/fastforward"
)

// WhyNetlist is sim.Board.WhyNetlist, for a board that the recorder follows.
func (r *Recorder) WhyNetlist() string {
	switch d := fastforward.Of(r.board); {
	case d == nil:
		return ""
	case d.Obstacle == "" && r.window.Trigger.kind == atLine:
		return "the netlist must look out for the trigger's line, until the window has been recorded"
	default:
		return d.Obstacle
	}
}

func (r *Recorder) canSkip() bool { return fastforward.Of(r.board) != nil }

// letSkip lets the board fast-forward up to a cycle, or not at all.
func (r *Recorder) letSkip(may bool, horizon uint64) {
	if !may {
		horizon = 0
	}
	if r.canSkip() {
		fastforward.Of(r.board).Horizon = horizon
	}
}

// The netlist runs at least firstLead cycles before a window. From longLead on, the user will notice.
const firstLead, longLead = 1 << 12, 1 << 20

// settleAt goes back to the window's first cycle, with every signal as the netlist alone would have
// it. If a register has not been overwritten since the last hand-over, it tries an ever earlier
// one. At worst there is none, and the netlist runs from cycle 0.
func (r *Recorder) settleAt(first uint64) (err error) {
	present := r.board.Snapshot()
	defer func() {
		if err != nil {
			r.board.Restore(present)
		}
	}()
	for lead := uint64(firstLead); ; lead *= 16 {
		horizon, from := first-min(first, lead), r.origin
		for _, s := range []*sim.Snapshot{r.older, r.newer} {
			if s != nil && s.Cycles() <= horizon {
				from = s
			}
		}
		r.board.Restore(from)
		r.letSkip(true, horizon)
		for r.board.Cycles() < first {
			if lead >= longLead && r.rerunning != nil {
				if err := r.rerunning(); err != nil {
					return err
				}
			}
			if err := r.repeat(min(first, max(r.board.Cycles(), horizon)+longLead)); err != nil {
				return err
			}
		}
		if fastforward.Of(r.board).Likeness() == fastforward.Identical {
			return nil
		}
	}
}
