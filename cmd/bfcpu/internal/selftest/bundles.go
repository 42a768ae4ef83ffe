package selftest

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/machine"
)

// The wide core has an ALU for each slot of a bundle, and a path from each slot to each lane of the tape.

func bundlePrograms(spec machine.Spec) (list []program) {
	if isa.Slots(spec.CPU) == 1 {
		return nil
	}
	list = mixtures(spec)
	scans := program{name: "scans of 1 to 9 cells", code: ",[>>,[>,]<[<]>[.>],]"}
	for length := range byte(9) {
		scans.input = append(scans.input, 1)
		for i := range length + 1 {
			scans.input = append(scans.input, 'a'+i)
		}
		scans.input = append(scans.input, 0)
	}
	scans.input = append(scans.input, 0)
	list = append(list, scans)

	for _, size := range leapSizes(spec) { // Each long move is checked by a series of short ones.
		cells := leapCells(size)
		p := program{name: fmt.Sprint("a long move of ", cells), code: "+." + move(cells) + "++.<"}
		p.travel(2 - cells)
		p.code += "<.>"
		p.travel(cells - 2)
		p.code += ">." + move(-cells) + "."
		list = append(list, p)
	}
	for i := range list {
		list[i].topic, list[i].level = topicBundles, 2
	}
	return list
}

func leapCells(size int) int { return 2 << (isa.LeapBits * size) }

// leapSizes are the constants of the long moves (leaps) for which the tape has room.
func leapSizes(spec machine.Spec) (sizes []int) {
	for size := 1; size <= isa.MaxLeap && leapCells(size) < spec.TapeCells/2; size++ {
		sizes = append(sizes, size)
	}
	return sizes
}

// mixtures keeps each mixture that does something new, since only the scheduler decides
// which instruction goes in which slot.
func mixtures(spec machine.Spec) (list []program) {
	const tries, shortTape = 200, 1024
	spec.TapeCells, spec.StartCell = min(spec.TapeCells, shortTape+spec.TapeCells%isa.Lanes), 0
	seen := map[string]bool{}
	for seed := range uint64(tries) {
		p, before := mixture(seed), len(seen)
		if words, err := assemble(p.code, spec, 2); err == nil {
			noteCases(seen, words, spec, p.input)
		}
		if len(seen) > before {
			list = append(list, p)
		}
	}
	return list
}

// mixture reads some cells, works on them with no branch, and prints them.
// It then does the same one cell further on, and so on each lane in turn.
func mixture(seed uint64) program {
	const cells, statements, rounds = 7, 12, 2 * isa.Lanes
	random := rand.New(rand.NewPCG(seed, 0))
	p := program{name: fmt.Sprint("mixture ", seed), code: ",[" + strings.Repeat(">,", cells)}
	at := cells
	on := func(cell int, code string) { p.code, at = p.code+move(cell-at)+code, cell }
	for range statements {
		order := random.Perm(cells)
		from, targets := 1+order[0], order[1:2+random.IntN(3)]
		each := func(code func() string) {
			for _, cell := range targets {
				on(1+cell, code())
			}
		}
		some := func() string { return add([]int{1, -1, 2, -4}[random.IntN(4)]) }
		set := func() string { return "[-]" + some() }
		switch random.IntN(6) {
		case 0: // Move.
			on(from, "[-")
			each(some)
			on(from, "]")
		case 1: // Copy, into cells that were cleared.
			each(func() string { return "[-]" })
			on(0, "[-]")
			on(from, "[-")
			each(some)
			on(0, "+")
			on(from, "]")
			on(0, "[-")
			on(from, "+")
			on(0, "]")
		case 2: // Add, if not zero.
			on(from, "[[-]")
			each(some)
			on(from, "]")
		case 3: // Set, if not zero.
			on(from, "[[-]")
			each(set)
			on(from, "]")
		case 4:
			each(some)
		default:
			on(from, set())
		}
	}
	on(1, strings.Repeat(".>", cells)+move(-cells)+",]")
	for range rounds {
		p.input = append(p.input, 1)
		for range cells {
			p.input = append(p.input, byte(max(0, random.IntN(320)-64)))
		}
	}
	p.input = append(p.input, 0)
	return p
}

func slotRuns(slot int, op isa.Op) string { return fmt.Sprintf("%v in slot %d", op, slot) }
func slotReaches(slot, lane int) string   { return fmt.Sprintf("lane %d from slot %d", lane, slot) }
func slotLeaves(slot int) string          { return fmt.Sprint("a side exit from slot ", slot) }
func leapOf(size int) string              { return fmt.Sprint("a long move of size ", size) }

// bundleCases lists what the programs must make a core do.
func bundleCases(spec machine.Spec) (cases []string) {
	for slot := range isa.Slots(spec.CPU) {
		for op := range isa.Op(isa.Ops) {
			if op.Arithmetic() {
				cases = append(cases, slotRuns(slot, op))
			}
		}
		for lane := range min(isa.Lanes, spec.TapeCells) {
			cases = append(cases, slotReaches(slot, lane))
		}
		if slot < isa.Slots(spec.CPU)-1 {
			cases = append(cases, slotLeaves(slot))
		}
	}
	for _, size := range leapSizes(spec) {
		cases = append(cases, leapOf(size))
	}
	return cases
}

// noteCases follows the start of a run, and adds what it does to seen.
func noteCases(seen map[string]bool, words []isa.Word, spec machine.Spec, input []byte) {
	m, err := model.New(words, spec, input)
	if err != nil {
		return
	}
	slots := isa.Slots(spec.CPU)
	for range shortRun(spec) {
		w, slot := words[m.PC], m.PC%slots
		if m.Step() != model.Running {
			break
		}
		if w.Op == isa.Move && w.K != 0 {
			seen[leapOf(int(w.K))] = true
		}
		if w.Op.Arithmetic() && (m.Acc != 0 || !w.Op.UsesAcc()) {
			seen[slotReaches(slot, m.Head%isa.Lanes)] = true
		}
		if w.Test == isa.Leave && m.Tape[m.Head] == 0 {
			seen[slotLeaves(slot)] = true
		}
	}
	for pc, w := range words {
		alike := func(at int, other isa.Word) bool { return other.Op == w.Op && at%slots == pc%slots }
		if name := slotRuns(pc%slots, w.Op); w.Op.Arithmetic() && !seen[name] && matters(words, spec, input, alike) {
			seen[name] = true
		}
	}
}

func coverBundles(r *Report, agreed []*trial) (string, bool) {
	if !r.takesWords {
		return "which slots ran is unknown: " + sentAsText, false
	}
	seen := map[string]bool{}
	for _, t := range agreed {
		noteCases(seen, t.config.Program, r.id.Spec, t.stdin)
	}
	return tally(bundleCases(r.id.Spec), seen, "cases of a slot's operations, lanes and side exits, and of long moves")
}
