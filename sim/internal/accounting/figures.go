package accounting

import (
	"strconv"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/view/advice"
)

// The columns among which cycles are divided. Those before UART are the run cycles.
const (
	Work = iota
	Guess
	Pause
	Stall
	UART
	StartUp
	Columns
)

// ColumnNames names and explains each column.
var ColumnNames = [Columns]struct{ Name, Meaning string }{
	Work:    {"work", "an instruction retires"},
	Guess:   {"guess", "refilling the pipeline after a branch mispredict"},
	Pause:   {"pause", "the first fill, and multi-cycle instructions with their refills"},
	Stall:   {"stall", "a data hazard with no forwarding, or a busy bank of the tape"},
	UART:    {"uart", "waiting on the serial line"},
	StartUp: {"start-up", "clearing the tape and linking brackets"},
}

// ColumnOf is the column for each use of a cycle.
var ColumnOf = [anatomy.Uses]int{
	anatomy.Work: Work, anatomy.Guess: Guess, anatomy.Pause: Pause, anatomy.Fill: Pause,
	anatomy.Stall: Stall, anatomy.UART: UART, anatomy.Wipe: StartUp, anatomy.Start: StartUp,
}

// Share is a column's share of the run cycles. The other columns have none: waiting on the
// line and clearing a long tape would dwarf a short program, and say nothing of the pipeline.
func Share(column int, cycles, runCycles uint64) string {
	if column >= UART {
		return "-"
	}
	return Percent(cycles, runCycles) + "%"
}

// Percent has one decimal, and no sign.
func Percent(part, whole uint64) string {
	return strconv.FormatFloat(100*float64(part)/float64(max(whole, 1)), 'f', 1, 64)
}

// Accuracy is the share of branches that were not mispredicted.
func Accuracy(branches, mispredicts uint64) string {
	if branches == 0 {
		return "-"
	}
	return Percent(branches-mispredicts, branches) + "%"
}

// Figure is a measure as every view prints it.
type Figure struct{ Name, Value, Meaning string }

// Figures spells the totals, and what follows from them.
func (t Totals) Figures(runCycles uint64) []Figure {
	count := func(n uint64) string { return strconv.FormatUint(n, 10) }
	forwards := count(t.Forwards)
	if t.Partial {
		forwards = "-"
	}
	return []Figure{
		{"CPI", advice.CPI(runCycles, t.Instructions), "run cycles per instruction"},
		{"instructions", count(t.Instructions), "those that retired, before any halt"},
		{"branches", count(t.Branches), "instructions that test a cell"},
		{"mispredicts", count(t.Mispredicts), "branches that flushed the pipeline"},
		{"accuracy", Accuracy(t.Branches, t.Mispredicts), "branches that did not"},
		{"forwards", forwards, "instructions whose cell was forwarded"},
	}
}
