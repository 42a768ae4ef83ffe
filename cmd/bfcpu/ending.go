package main

import (
	"encoding/json"
	"fmt"

	"bfcpu/internal/machine"
	"bfcpu/internal/safefile"
)

// fault is the error for a command's touch of a cell that is off the tape.
func (j *job) fault(command, cell int) error {
	return j.source.Errorf(command, "%s", j.explainFault(cell))
}

// explainFault names the cell, and two flags that would help.
func (j *job) explainFault(cell int) string {
	start, last := j.spec.StartCell, j.spec.TapeCells-1
	end := "left end of the tape"
	if cell >= 0 {
		end = fmt.Sprintf("right end of the tape, whose last cell is %d", last)
	}
	var cure string
	switch {
	case cell < 0 && start-cell <= last:
		cure = fmt.Sprintf("--start %d leaves room there", roomier(start-cell, last))
	case cell < 0:
		cure = "a longer --tape with a higher --start leaves room there"
	case start == last && start > 0 || cell >= machine.MaxTapeCells:
		cure = "a lower --start leaves room there"
	default:
		cure = fmt.Sprintf("--tape %d gives more", roomier(2*cell, machine.MaxTapeCells))
	}
	return fmt.Sprintf("fault: cell %d is off the %s; %s, and --bounds wrap joins the ends", cell, end, cure)
}

// roomier is a round number from need up to most. The first cell off the tape is seldom the last.
func roomier(need, most int) int {
	n := 64
	for n < need {
		n *= 2
	}
	return min(n, most)
}

// writeJSON fills a file from job.create with v, and puts it in place.
func writeJSON(file *safefile.File, v any) error {
	encoder := json.NewEncoder(file)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(v); err != nil {
		return err
	}
	return file.Commit()
}
