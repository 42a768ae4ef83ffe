package lab

import (
	"cmp"
	"fmt"
	"time"

	"bfcpu/internal/view/inspect"
	"bfcpu/sim/debug"
)

// table is a timeline in which each long wait is folded into one column.
type table struct {
	Columns []column   `json:"columns"`
	Rows    []tableRow `json:"rows"`
}

type column struct {
	Cycle  uint64 `json:"cycle"`
	Cycles int    `json:"cycles"`
}

type tableRow struct {
	PC        int    `json:"pc"`
	Text      string `json:"text"`
	Column    int    `json:"column"` // Of the first of Stages.
	Stages    []int  `json:"stages"`
	Flushed   bool   `json:"flushed"`
	Forwarded *int   `json:"forwarded,omitempty"` // An index into Stages.
}

const (
	shortestFold = 4
	// longestReplay is the cycles that a table may cover, which is six bytes of output.
	longestReplay = 1024
)

// table ends with the present cycle, and gives the instructions in stages their IDs.
func (r *run) table(width int, stages []stage) (*table, error) {
	now := r.State().Cycle
	t, err := r.tableToHere(width, stages)
	if err != nil || len(t.Columns) > 2 || t.Columns[len(t.Columns)-1].Cycles < longestReplay/2 {
		return t, err
	}
	// It is all one wait, as when a halt follows much output. What led to that is more use.
	began := time.Now()
	stop, err := r.Go(debug.Move{Until: debug.NextWord, Backward: true}, func() bool { return time.Since(began) < 10*slice })
	if end := r.State().Cycle + longestReplay/32; err == nil && stop.Reason == debug.Arrived && end < now {
		if err = r.visit(end); err == nil {
			t, err = r.tableToHere(width, nil)
		}
		if err == nil {
			t.Columns[len(t.Columns)-1].Cycles += int(now - end)
		}
	}
	return t, cmp.Or(err, r.visit(now))
}

// visit goes to a cycle that the run has passed.
func (r *run) visit(cycle uint64) error {
	_, err := r.Go(debug.Move{Cycle: cycle}, func() bool { return true })
	return err
}

func (r *run) tableToHere(width int, stages []stage) (*table, error) {
	now := r.State().Cycle
	var line inspect.Timeline
	var columns []column
	for _, cycles := range []int{min(width, longestReplay), longestReplay / 4, longestReplay} {
		var err error
		if line, err = r.inside.Timeline(cycles); err != nil {
			return nil, err
		}
		covered := int(now-line.First) + 1
		if columns = fold(line, covered); len(columns) >= width || covered < cycles {
			break
		}
	}
	t := &table{Columns: columns[max(0, len(columns)-width):], Rows: []tableRow{}}
	for _, p := range line.Rows {
		first := line.First + uint64(p.Column)
		if row := r.row(p, first, t.Columns); row.Stages != nil {
			t.Rows = append(t.Rows, row)
		}
		if last := p.Steps[len(p.Steps)-1]; stages != nil && first+uint64(len(p.Steps)) > now {
			for i, w := range stages[last.Stage].Words {
				if w.Slot == last.Slot {
					stages[last.Stage].Words[i].ID = fmt.Sprint(first, ":", p.Steps[0].Stage, ":", p.Steps[0].Slot)
				}
			}
		}
	}
	return t, nil
}

func (r *run) row(p inspect.Passage, first uint64, columns []column) tableRow {
	row := tableRow{PC: p.PC, Text: r.Program.Disassemble(p.PC), Flushed: p.Flushed}
	for i, c := range columns {
		if c.Cycle < first {
			row.Column = i + 1
		} else if step := c.Cycle - first; step < uint64(len(p.Steps)) {
			if inspect.Forwarded(p.Steps[step]) {
				row.Forwarded = new(len(row.Stages))
			}
			row.Stages = append(row.Stages, p.Steps[step].Stage)
		}
	}
	return row
}

// fold gives a column to each cycle, but only one to a stretch in which no instruction comes, goes or moves.
func fold(line inspect.Timeline, cycles int) (columns []column) {
	moves := make([]bool, cycles+1)
	moves[0], moves[cycles] = true, true
	for _, p := range line.Rows {
		moves[p.Column], moves[p.Column+len(p.Steps)] = true, true
		for i := 1; i < len(p.Steps); i++ {
			moves[p.Column+i] = moves[p.Column+i] || p.Steps[i].Stage != p.Steps[i-1].Stage
		}
	}
	for at := 0; at < cycles; {
		still := 0
		for !moves[at+still] {
			still++
		}
		if still < shortestFold {
			still = 1
		}
		columns, at = append(columns, column{line.First + uint64(at), still}), at+still
	}
	return columns
}
