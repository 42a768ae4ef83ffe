package debug

import "bfcpu/sim/internal/fastforward"

const (
	// modelSliceCycles is sliceCycles for the model.
	modelSliceCycles = 1 << 22
	// The netlist runs the last refillCycles of a slice, so that what is on screen meanwhile is true.
	refillCycles = 1 << 8
)

// SetFastForward changes Options.FastForward for the moves to come. Not during a move.
func (s *Session) SetFastForward(on bool) { s.fastForward = on }

// driver is always there, so that moments from before and after SetFastForward have the same probes.
func (s *Session) driver() *fastforward.Driver { return fastforward.Of(s.board) }

// WhyNetlist says why a run does not fast-forward in spite of Options.FastForward. Otherwise it is empty.
func (s *Session) WhyNetlist() string {
	switch d := s.driver(); {
	case !s.fastForward:
		return ""
	case d.Obstacle != "":
		return "not fast-forwarding: " + d.Obstacle
	case len(s.breakpoints)+len(s.watches) > 0:
		return "runs to a breakpoint or a watch are not fast-forwarded"
	}
	return ""
}

// FastForwardNote is WhyNetlist, or else says what fast-forwarding has left inexact in the present cycle, if anything.
func (s *Session) FastForwardNote() string {
	if s.WhyNetlist() == "" && s.driver().Likeness() != fastforward.Identical {
		return "after fast-forwarding, unused signals may hold old values"
	}
	return s.WhyNetlist()
}

// SkippedCycles counts the cycles so far that the netlist did not run.
func (s *Session) SkippedCycles() uint64 { return s.board.SkippedCycles() }

// profiled reports whether every cycle so far has been counted against its instruction.
func (s *Session) profiled() bool { return s.probes.countsByPC && s.SkippedCycles() == 0 }

// refilling reports whether the pipeline's registers are not yet all that they should be, after a hand-over.
func (s *Session) refilling() bool { return s.driver().Likeness() == fastforward.Refilling }

// planSlice returns the cycle at which the next slice of a move ends, and lets the model run as much of it as it may.
func (s *Session) planSlice(until, lead uint64, g goal) uint64 {
	d, now := s.driver(), s.board.Cycles()
	if d.Horizon = 0; !s.fastForward || g.count > 0 || g.armed && len(s.breakpoints)+len(s.watches) > 0 {
		return min(until, now+sliceCycles)
	}
	next := min(until, now+modelSliceCycles)
	d.Effort, d.Horizon = sliceCycles, min(until-min(until, lead), next-min(next, refillCycles))
	return next
}

// advance runs to a cycle, unless it meets the goal in a cycle after the present one.
//
// The model cannot know that a run will stop for input or a halt until it is there. Such a
// run is made again from the moment before, with the netlist taking over in good time.
func (s *Session) advance(until uint64, g goal, goOn func() bool) (stop Stop, met bool, err error) {
	stop, met, err = s.runTo(until, nearCycles, g, goOn)
	for now, lead := s.board.Cycles(), uint64(nearCycles); err == nil && s.refilling(); lead *= 16 {
		s.restore(s.history.before(now))
		if _, _, err = s.runTo(now, lead, goal{}, nil); err == nil {
			s.aim(g)
		}
	}
	return stop, met, err
}
