// Package advice words what a user is told when a run goes wrong, so that the
// command, the debugger and the page name the same flags.
package advice

import (
	"fmt"
	"slices"
	"strings"

	"bfcpu/machine"
)

// A program reads past the end of input once to learn that it has come. One that
// does so again may have missed the sign, and one that keeps on surely has.
const repeatedReads, endlessReads = 2, 100

// Fault explains a touch of a cell that is off the tape, after that many reads past the end of input.
func Fault(spec machine.Spec, cell int, readsPastEnd uint64) string {
	start, last := spec.StartCell, spec.TapeCells-1
	end := "left end of the tape"
	if cell >= 0 {
		end = fmt.Sprintf("right end of the tape, whose last cell is %d", last)
	}
	var cure string
	switch {
	case cell < 0 && start-cell <= last:
		cure = fmt.Sprintf("--start %d leaves room there", Roomier(start-cell, last))
	case cell < 0:
		cure = "a longer --tape with a higher --start leaves room there"
	case start == last && start > 0 || cell >= machine.MaxTapeCells:
		cure = "a lower --start leaves room there"
	default:
		cure = fmt.Sprintf("--tape %d gives more", Roomier(2*cell, machine.MaxTapeCells))
	}
	what := fmt.Sprintf("fault: cell %d is off the %s", cell, end)
	return Explain(what, cure+", and --bounds wrap joins the ends", spec.EOF, readsPastEnd)
}

// Explain follows what happened with its usual cure, if it has one. Repeated reads
// past the end of input name --eof as well, and endless ones name only that.
func Explain(what, cure string, rule machine.EOF, readsPastEnd uint64) string {
	clauses := []string{what}
	if cure != "" && readsPastEnd < endlessReads {
		clauses = append(clauses, cure)
	}
	if readsPastEnd >= repeatedReads {
		others := slices.Delete(slices.Clone(machine.Names[machine.EOF]()), int(rule), int(rule)+1)
		clauses = append(clauses, fmt.Sprintf("the program read past the end of input %d times, so it may want --eof %s",
			readsPastEnd, strings.Join(others, " or --eof ")))
	}
	return strings.Join(clauses, "; ")
}

// Roomier is a round number from need up to most. The first cell off the tape is seldom the last.
func Roomier(need, most int) int {
	n := 64
	for n < need {
		n *= 2
	}
	return min(n, most)
}

// Count spells a number of things, such as "1 byte" and "2 bytes".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
