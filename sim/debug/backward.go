package debug

// nearCycles is how far before its target a long replay leaves a snapshot, so that the next steps back are short.
const nearCycles = 1 << 12

// goTo is seek for a caller: if it is interrupted on its way back, it has not moved.
func (s *Session) goTo(cycle uint64, goOn func() bool) (Stop, error) {
	start := s.history.moments[0].cycle()
	if cycle >= s.board.Cycles() {
		return s.seek(cycle, goOn)
	}
	origin := s.moment()
	stop, err := s.seek(max(cycle, start), goOn)
	if stop.Reason == Interrupted {
		s.restore(origin)
	} else if cycle < start {
		stop.Reason = Started
	}
	return stop, err
}

// seek goes to a cycle from the nearest known moment that is not after it.
func (s *Session) seek(cycle uint64, goOn func() bool) (Stop, error) {
	if m, now := s.history.before(cycle), s.board.Cycles(); now > cycle || now < m.cycle() {
		s.restore(m)
	}
	if cycle-s.board.Cycles() > 2*nearCycles {
		if stop, _, err := s.advance(cycle-nearCycles, goal{}, goOn); err != nil || stop.Reason != Arrived {
			return stop, err
		}
		s.remember()
	}
	stop, _, err := s.advance(cycle, goal{}, goOn)
	return stop, err
}

// The windows that retreat searches double between these sizes, in cycles.
const firstWindow, widestWindow = 1 << 6, 1 << 22

// retreat goes to the last cycle before the present one that meets the goal.
// It replays ever earlier windows of the run, until one holds such a cycle.
func (s *Session) retreat(g goal, goOn func() bool) (Stop, error) {
	start, origin := s.history.moments[0].cycle(), s.moment()
	cleared := origin // The goal is met nowhere between this and the origin.
	for end, window := origin.cycle()-1, uint64(firstWindow); end > start; window = min(2*window, widestWindow) {
		from := end - min(window, end-start)
		stop, found, next, err := s.search(from, end, g, goOn)
		if err != nil || stop.Reason == Interrupted {
			s.restore(cleared)
			return stop, err
		}
		if found {
			return stop, nil
		}
		end, cleared = from, next
	}
	return s.goTo(0, goOn)
}

// search goes to the last cycle after from, and up to end, that meets the goal.
// If there is none, it returns the moment one cycle after from.
func (s *Session) search(from, end uint64, g goal, goOn func() bool) (last Stop, found bool, cleared moment, err error) {
	if stop, err := s.seek(from, goOn); err != nil || stop.Reason == Interrupted {
		return stop, false, cleared, err
	}
	var at uint64
	for until := from + 1; s.board.Cycles() < end; until = end {
		stop, met, err := s.advance(until, g, goOn)
		if err != nil {
			return stop, false, cleared, err
		}
		if stop.Reason == Interrupted || !goOn() {
			return Stop{Reason: Interrupted}, false, cleared, nil
		}
		if met {
			last, at, found = stop, s.board.Cycles(), true
		} else if s.board.Cycles() == from+1 {
			cleared = s.moment()
		}
	}
	if found {
		if stop, err := s.seek(at, goOn); err != nil || stop.Reason == Interrupted {
			return stop, false, cleared, err
		}
	}
	return last, found, cleared, nil
}
