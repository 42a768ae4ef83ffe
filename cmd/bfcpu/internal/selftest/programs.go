package selftest

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"bfcpu/internal/protocol"
	"bfcpu/machine"
)

// program is one thing to try on the board.
type program struct {
	topic topic
	name  string
	code  string
	level int
	input []byte

	// grow, if set, stands for code. The program is the longest that fits the board.
	grow func(n int) string
}

var mirror = strings.NewReplacer("<", ">", ">", "<")

// programsFor writes the programs that suit a board.
func programsFor(id protocol.Identity) []program {
	// Most need a few cells to their right, so they are turned round if the room is to the left.
	near := slices.Concat(linePrograms(), operationPrograms(), bundlePrograms(id.Spec), memoryPrograms(id.TapeCells))
	for i, p := range near {
		if id.StartCell > id.TapeCells/2 {
			near[i].code = mirror.Replace(p.code)
			if p.grow != nil {
				near[i].grow = func(n int) string { return mirror.Replace(p.grow(n)) }
			}
		}
	}
	return slices.Concat(near, rulePrograms(), tapePrograms(id.Spec))
}

// add is the source that adds n to a cell.
func add(n int) string { return strings.Repeat("+", max(n, 0)) + strings.Repeat("-", max(-n, 0)) }

// move is the source that goes n cells to the right.
func move(n int) string { return strings.Repeat(">", max(n, 0)) + strings.Repeat("<", max(-n, 0)) }

// linePrograms try each direction apart, so that two faults cannot hide each other.
func linePrograms() []program {
	everyByte := make([]byte, 256)
	for i := range everyByte {
		everyByte[i] = byte(i)
	}
	// Four times over is more than the board's queues hold.
	const rounds = 4
	repeat := func(times int, body string) string {
		return add(times) + "[>" + add(16) + "[>" + body + "<-]<-]"
	}
	return []program{
		{topic: topicBytes, name: "every byte out", code: repeat(16, ".+"), level: 1},
		{topic: topicBytes, name: "every byte in", code: repeat(16*rounds, ",+."), level: 1, input: bytes.Repeat(everyByte, rounds)},
	}
}

// phrases begin and end on a cell that holds a. The next holds b, and five more are zero.
// Between them they make the optimiser use every operation.
var phrases = []struct{ name, code string }{
	{"b += 7a", "[->+++++++<]"},
	{"copies", "[->>+>+<<<]>>>[-<<<+>>>]<<<>[->>>" + add(64) + ">" + add(-2) + "<<<<]+++<"},
	{"if a", "[>+++>>[-]+++++<<<[-]]>[->>>>[-]++<<<<]<"},
	{"a * b", multiply},
	{"a * b - a * b", "[->>>>>+>+<<<<<<]>>>>>[-<<<<<+>>>>>]<<<<<" + multiply + ".>>>>>>[-<<<<<<+>>>>>>]<<<<<.<" +
		"[->[->->+<<]>>[-<<+>>]<<<]>>[>+<[-]]<<"},
	{"a / b", divide},
	{"b - a, down to zero", "[->[-[->+<]]>[-<+>]<<]"},
	{"a - 4, down to zero", "[->+<[->+<[->+<[->+<[->>+<<[->>>+<<<]]]]]]"},
	{"double a to zero", "[>>+<<[->>>++<<<]>>>[-<<<+>>>]<<<]"},
	{"scan and return", "[->>+<<]>[>]<[<]"},
	{"nested ends", "[>[>+[.-[.]]<[-]]<[-]]"},
}

const (
	multiply = "[->[->+>+<<]>>[-<<+>>]<<<]"
	divide   = "[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]"
)

// pairsOf lists every a and b from among the values.
func pairsOf(values ...byte) (pairs [][2]byte) {
	for _, a := range values {
		for _, b := range values {
			pairs = append(pairs, [2]byte{a, b})
		}
	}
	return pairs
}

// onPairs applies a phrase to each pair. They come as input, so that nothing can be folded.
func onPairs(name, phrase string, level int, pairs [][2]byte) program {
	p := program{
		topic: topicOperations, name: name, level: level,
		code: ",[>,>,>[-]>[-]>[-]>[-]>[-]<<<<<<" + phrase + ".>.>.>.>.>.>.<<<<<<<,]",
	}
	for _, pair := range pairs {
		p.input = append(p.input, 1, pair[0], pair[1])
	}
	p.input = append(p.input, 0)
	return p
}

func operationPrograms() (list []program) {
	for _, phrase := range phrases {
		list = append(list, onPairs(phrase.name, phrase.code, 2, pairsOf(0, 1, 2, 7, 128, 170, 255)))
	}
	// This division must not be done at once if b is 1, since it then loses its place. So that comes last, with room to its left.
	astray := onPairs("a / b, unless b is 1", "[->-[>+>>]>[+[-<+>]>+>>]<<<<<]", 2, append(pairsOf(2, 7, 255), [2]byte{7, 1}))
	astray.code = move(4) + astray.code
	return append(list, astray,
		onPairs("a / b, from a remainder", ">[->+>+<<]>>[-<<+>>]<<<"+divide, 2, pairsOf(0, 1, 7, 100)),
		onPairs("a * b at -O0", multiply, 0, pairsOf(0, 1, 2, 7)), // Neighbouring instructions share cells, a data hazard that needs forwarding.
		program{topic: topicOperations, name: "wipe", code: "+>++>+++!.>.>.", level: 1})
}

// rulePrograms find the ends of the input and of the tape. They leave the tape
// full, so the programs that follow also show that it is cleared.
func rulePrograms() []program {
	return []program{
		{topic: topicRules, name: "end of input", code: ",.+,.+[.[-]]", level: 1, input: []byte{5}},
		// On a ring these come round to the first cell, and halt.
		{topic: topicRules, name: "right end", code: "+[>-]", level: 1},
		{topic: topicRules, name: "left end", code: "+[<-]", level: 1},
	}
}

// memoryPrograms each fill program memory, and run every word of it.
func memoryPrograms(tapeCells int) []program {
	list := []program{
		{name: "sums", grow: func(n int) string { return sums(n, tapeCells, false) }},
		{name: "sums, inverted", grow: func(n int) string { return sums(n, tapeCells, true) }},
		// Each bit of in's opcode is the inverse of add's.
		{name: "reads", grow: func(n int) string { return strings.Repeat(",", n) }},
	}
	// Between them, these jump from every address, which tries the whole jump table.
	for skipped := range 2 {
		list = append(list, program{name: fmt.Sprint("loops from word ", skipped), grow: func(n int) string {
			pairs := max(n-skipped, 0)
			return strings.Repeat(".", skipped) + strings.Repeat("++[-]", pairs/2) + strings.Repeat(".", pairs%2)
		}})
	}
	for i := range list {
		list[i].topic, list[i].level = topicMemory, 1
	}
	return list
}

// sums makes n additions, which differ from instruction to instruction, round a few cells.
// It then takes each total away, and shows what is left. If any bit of that is set, it
// never ends.
func sums(n, tapeCells int, inverted bool) string {
	var code strings.Builder
	totals, at := make([]int, min(4, (tapeCells+1)/2)), 0
	visit := func(cell, k int) {
		code.WriteString(move(cell-at) + add(k))
		totals[cell], at = totals[cell]+k, cell
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range n {
		k := 1 + random.IntN(15)
		if (random.IntN(2) == 0) != inverted {
			k = ^k
		}
		visit(i%len(totals), k)
	}
	for cell, total := range totals {
		visit(cell, -total)
		code.WriteString(".[]")
	}
	return code.String()
}

// tapePrograms march over the whole tape. Between them, each bit of each cell is read back as both 0 and 1.
func tapePrograms(spec machine.Spec) (list []program) {
	last := spec.TapeCells - 1
	for _, m := range []struct {
		name          string
		from, to, add int
	}{{"march up with 1", 0, last, 1}, {"march down with 1", last, 0, 1}, {"march up with -2", 0, last, -2}} {
		p := program{topic: topicTape, name: m.name, level: 1}
		p.march(m.from-spec.StartCell, m.to-m.from, m.add)
		list = append(list, p)
	}
	return list
}

// march goes to one end of the tape, adds k to each cell on the way to the other, and takes it
// away coming back. What is left in a cell is printed. Two addresses that share a cell leave k.
func (p *program) march(toEnd, length, k int) {
	p.travel(toEnd)
	// A fresh result is forwarded, and not read from the tape. Printing it gives it time to get there.
	if length == 0 {
		p.code += ".[]" + add(k) + "." + add(-k) + ".[]"
		return
	}
	step := max(-1, min(length, 1))
	p.travel(length)
	p.code += add(-k) + "." + move(-step) // The way out ends where adding k gives zero.
	p.travel(step - length)
	p.code += move(step) + add(k) + "[" + move(step) + add(k) + "]"
	const flag = 'Z'
	p.code += add(flag) + move(-step) + "[" + add(-k) + "[.[-]]" + move(-step) + "]" // The first cell was left zero.
	// A cell that has lost k ends the way back early, and prints nothing. The flag is then not this far away.
	p.travel(length - step)
	p.code += move(step) + "."
}

// travel moves over cells that are zero. A cell cannot count that far, and a
// long move takes many instructions, so the host counts: each byte of input is one hop.
func (p *program) travel(cells int) {
	const hop = 127
	if hops := max(cells, -cells) / hop; hops > 1 {
		way := hop * max(-1, min(cells, 1))
		p.code += ",[-" + move(way) + ",]"
		p.input = append(append(p.input, bytes.Repeat([]byte{1}, hops)...), 0)
		cells -= hops * way
	}
	p.code += move(cells)
}
