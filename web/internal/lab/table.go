package lab

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"bfcpu/internal/anatomy"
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

// tableRow is a bundle's way through the pipeline. On the scalar core that is one instruction's.
type tableRow struct {
	Words     []tableWord `json:"words"`
	Column    int         `json:"column"` // Of the first of Stages.
	Stages    []int       `json:"stages"`
	Forwarded *int        `json:"forwarded,omitempty"` // An index into Stages.
}

type tableWord struct {
	PC      int    `json:"pc"`
	Text    string `json:"text"`
	Flushed bool   `json:"flushed"`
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
	for _, b := range bundles(line.Rows) {
		if row := r.row(b, line.First, t.Columns); row.Stages != nil {
			t.Rows = append(t.Rows, row)
		}
		if steps := b.at(int(now - line.First)); stages != nil && steps != nil {
			words := stages[steps[0].Stage].Words
			for i, w := range words {
				words[i].ID = fmt.Sprint(line.First+uint64(b[len(b)-1].Column), ":", b[len(b)-1].Steps[0].Stage, ":", w.PC)
			}
		}
	}
	for i, c := range t.Columns {
		t.Columns[i].Cycle = r.number(c.Cycle)
	}
	return t, nil
}

// bundle is the passages of instructions that go through the pipeline side by side.
type bundle []inspect.Passage

func bundles(passages []inspect.Passage) (all []bundle) {
	for _, p := range passages {
		if len(all) > 0 {
			b := &all[len(all)-1]
			before := (*b)[len(*b)-1]
			if beside := (bundle{p}).at(before.Column); beside != nil && beside[0].Stage == before.Steps[0].Stage {
				*b = append(*b, p)
				continue
			}
		}
		all = append(all, bundle{p})
	}
	return all
}

// at is the bundle's instructions in one cycle of the timeline.
func (b bundle) at(cycle int) (words []anatomy.Word) {
	for _, p := range b {
		if step := cycle - p.Column; step >= 0 && step < len(p.Steps) {
			words = append(words, p.Steps[step])
		}
	}
	return words
}

func (r *run) row(b bundle, first uint64, columns []column) (row tableRow) {
	stage := 0
	for i, c := range columns {
		words := b.at(int(c.Cycle - first))
		if words == nil {
			continue
		}
		if row.Stages == nil {
			row.Column = i
		}
		if slices.ContainsFunc(words, inspect.Forwarded) {
			row.Forwarded = new(len(row.Stages))
		}
		stage = words[0].Stage
		row.Stages = append(row.Stages, stage)
	}
	for _, p := range b {
		for _, pc := range r.standsFor(stage, p.PC) {
			row.Words = append(row.Words, tableWord{pc, r.Program.Disassemble(pc), p.Flushed})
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
