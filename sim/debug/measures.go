package debug

import (
	"bfcpu/internal/view/inspect"
	"bfcpu/sim/internal/accounting"
)

// columns divides the cycles so far as a profile does.
func (s *Session) columns() (cycles [accounting.Columns]uint64) {
	for use, n := range s.board.Engine().Tally(useTally) {
		cycles[accounting.ColumnOf[use]] += n
	}
	skipped := s.driver().Skipped()
	cycles[accounting.Work] += skipped.Work()
	cycles[accounting.Guess] += skipped.Bubbles()
	cycles[accounting.Pause] += skipped.Pauses
	cycles[accounting.Stall] += skipped.Stalls
	return cycles
}

func (i inspector) Uses() (uses []inspect.Use) {
	cycles := i.s.columns()
	for column, c := range accounting.ColumnNames[:accounting.StartUp] {
		share := accounting.Share(column, cycles[column], i.s.board.RunCycles())
		uses = append(uses, inspect.Use{Name: c.Name, Meaning: c.Meaning, Cycles: cycles[column], Share: share})
	}
	return uses
}

func (i inspector) reader() accounting.Reader {
	return accounting.Reader{Engine: i.s.board.Engine(), Chip: i.Chip(), First: measureTallies}
}

func (i inspector) Figures() (figures []inspect.Figure) {
	totals, skipped := i.reader().Totals(), i.s.driver().Skipped()
	totals.Measures, totals.Partial = totals.Plus(skipped.Measures()), skipped.Cycles > 0
	for _, f := range totals.Figures(i.s.board.RunCycles()) {
		figures = append(figures, inspect.Figure(f))
	}
	return figures
}

func (i inspector) Branches() (branches []inspect.Branch) {
	if !i.s.profiled() {
		return nil
	}
	for _, b := range i.reader().Branches() {
		branches = append(branches, inspect.Branch{PC: b.PC, Runs: b.Runs, Mispredicts: b.Mispredicts, Accuracy: accounting.Accuracy(b.Runs, b.Mispredicts)})
	}
	return branches
}
