package debug

// Timeline is the classic pipeline diagram: a row for each word that was
// fetched, and a column for each cycle.
type Timeline struct {
	First uint64 // The cycle of the first column. The last is the present one.
	Rows  []Passage
}

// Passage is one word's way through the pipeline.
type Passage struct {
	PC      int
	Column  int   // Of the first of Stages.
	Stages  []int // Where it was, cycle by cycle.
	Flushed bool  // It is dropped at the end of the last.
}

// Timeline replays up to that many cycles, ending with the present one. Not during a move.
func (s *Session) Timeline(cycles int) (Timeline, error) {
	now := s.board.Cycles()
	if len(s.history.moments) == 0 || cycles < 1 {
		return Timeline{First: now}, nil
	}
	t := Timeline{First: now - min(uint64(cycles-1), now-s.history.moments[0].cycle())}
	const none = -1
	rows := [Stages + 1]int{none, none, none, none, none} // Of the words that the last edge put in each stage.
	for cycle := t.First; cycle <= now; cycle++ {
		if _, err := s.seek(cycle, func() bool { return true }); err != nil {
			return t, err
		}
		next, stages := [Stages + 1]int{none, none, none, none, none}, s.stages()
		for i := Retire; i >= Fetch; i-- {
			if !stages[i].Valid {
				continue
			}
			if rows[i] == none {
				rows[i] = len(t.Rows)
				t.Rows = append(t.Rows, Passage{PC: stages[i].PC, Column: int(cycle - t.First)})
			}
			row := &t.Rows[rows[i]]
			row.Stages, row.Flushed = append(row.Stages, i), stages[i].Flushed
			if stages[i].Held {
				next[i] = rows[i]
			} else if !row.Flushed {
				next[i+1] = rows[i]
			}
		}
		rows = next
	}
	return t, nil
}
