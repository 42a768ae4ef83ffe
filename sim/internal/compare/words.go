package compare

import (
	"slices"
	"strings"

	"bfcpu/sim/internal/legend"
	"bfcpu/sim/internal/vcd"
)

// cutWord takes apart the value of a stage's instruction, whose top bit says that it is
// being flushed.
func cutWord(v vcd.Value, width int) (address uint64, flushed bool) {
	return v.Bits &^ (1 << (width - 1)), v.Bits>>(width-1) != 0
}

// sameWord is a Pair.Same for stages, which compares what each run's address means.
func sameWord[T comparable](p Pair, meaning func(run int, address uint64) T) func(a, b vcd.Value) bool {
	return func(a, b vcd.Value) bool {
		addressA, flushedA := cutWord(a, p.Sides[0].Size)
		addressB, flushedB := cutWord(b, p.Sides[1].Size)
		return flushedA == flushedB && meaning(0, addressA) == meaning(1, addressB)
	}
}

// SameOperation is a Pair.Same that holds two stages equal if their instructions do the
// same, wherever they are in their programs.
func SameOperation(p Pair, legends [2]*legend.Legend) func(a, b vcd.Value) bool {
	return sameWord(p, func(run int, address uint64) string { return legends[run].Word(address).Operation })
}

// stageOf names the stage whose instruction a row shows as source text, or is empty.
// Where a stage holds several instructions, their rows have labels that tell them apart.
func stageOf(r legend.Row) string {
	if !r.IsStage() {
		return ""
	}
	return r.Group + strings.TrimPrefix(r.Label, "source")
}

// WordsIn lists, for Options.Shown, the signals that hold the instructions of a view.
func WordsIn(l *legend.Legend) (parts []Part) {
	for _, row := range l.Where(legend.Row.IsWord) {
		parts = append(parts, Whole(row.Var))
	}
	return parts
}

func (r *Result) isWord(pair int) bool {
	return slices.Contains(WordsIn(r.Legends[0]), r.Pairs[pair].Sides[0])
}

// stages says which instructions are in each stage of each run in the cycle of the difference.
func (r *Result) stages(labels [2]string) string {
	var rows [][]string
	anyWord := false
	for run, l := range r.Legends {
		label := labels[run]
		for _, slots := range l.Stages() {
			first := len(rows)
			for _, slot := range slots {
				if v := r.Difference.value(run, Whole(slot.Var)); v.IsKnown() {
					address, flushed := cutWord(v, slot.Width)
					w := l.Word(address)
					row := []string{"", stageOf(slot), w.Place, w.Operation, w.Source}
					if flushed {
						row = append(row, "(flushed)")
					}
					rows, anyWord = append(rows, row), true
				}
			}
			if len(rows) == first {
				rows = append(rows, []string{"", slots[0].Group, "(empty)"})
			}
			rows[first][0], label = label, ""
		}
	}
	if !anyWord {
		return ""
	}
	return "\n" + Table(rows)
}

// focus is the slot of one run to tell most about: the first to differ, or else the last
// that has an instruction.
func (r *Result) focus(run int, slots []legend.Row) legend.Row {
	for _, pair := range r.Difference.Pairs {
		if i := slices.IndexFunc(slots, func(s legend.Row) bool { return Whole(s.Var) == r.Pairs[pair].Sides[run] }); i >= 0 {
			return slots[i]
		}
	}
	for _, slot := range slices.Backward(slots) {
		if r.Difference.value(run, Whole(slot.Var)).IsKnown() {
			return slot
		}
	}
	return slots[len(slots)-1]
}

// wordRows lists one run's slots that have an instruction in some cycle from first to
// last, and then the other forms of the instruction in focus. If there are more than room,
// those furthest from the focus are set aside with the empty ones.
func (r *Result) wordRows(run int, first, last uint64, room int) (open, aside []legend.Row) {
	slots := r.Legends[run].Where(legend.Row.IsStage)
	if len(slots) == 0 {
		return nil, nil
	}
	focus := r.focus(run, slots)
	used := map[int]bool{focus.Signal: true}
	for m := range r.Difference.Excerpt.moments() {
		for _, slot := range slots {
			used[slot.Signal] = used[slot.Signal] || m.number >= first && m.number <= last && m.value(run, Whole(slot.Var)).IsKnown()
		}
	}
	for _, slot := range slots {
		if slot.Label = stageOf(slot); used[slot.Signal] {
			open = append(open, slot)
		} else {
			aside = append(aside, slot)
		}
	}
	forms := r.Legends[run].Where(func(row legend.Row) bool { return row.IsWord() && !row.IsStage() })
	for i, form := range forms {
		forms[i].Var, forms[i].Label = focus.Var, stageOf(focus)+" "+strings.TrimRight(form.Label, " 0123456789")
	}
	keep := min(max(room-len(forms), 1), len(open))
	at := slices.IndexFunc(open, func(s legend.Row) bool { return s.Signal == focus.Signal })
	from := min(max(at-keep/2, 0), len(open)-keep)
	return slices.Concat(open[from:from+keep], forms), slices.Concat(open[:from], open[from+keep:], aside)
}
