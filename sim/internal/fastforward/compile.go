package fastforward

import (
	"slices"

	"bfcpu/internal/isa"
	"bfcpu/sim/internal/wasm"
)

// The compiled model's variables. Between calls, each is in the word of memory that its index gives.
// A place on the tape is in bytes from the start of the window.
var (
	head    = variable{index: 1}
	acc     = variable{index: 2}
	counts  = variable{index: 3} // Cycles, instructions and branches. The cycles count up to zero, and there the call ends.
	history = variable{index: 4} // Shifted to where it is in an address of the predictor's table.
	lagged  = variable{index: 5} // The same, as of one bundle earlier.

	// wazero keeps locals in registers, of which there are few, so the rest are globals.
	entry       = variable{6, true} // One more than the bundle to go on at, or zero once the call has got there.
	windowBytes = variable{7, true}
	mark        = variable{8, true}
	mispredicts = variable{9, true}
	pauses      = variable{10, true}
	stalls      = variable{11, true}
	clock       = variable{12, true} // With the cycles of counts, this is the predictor's time.

	// With no forwarding: the cells that the last two instructions have yet to write, and how long each of those stalled.
	newerWrite, olderWrite = variable{13, true}, variable{14, true}
	newerStall, olderStall = variable{15, true}, variable{16, true}

	variables = []variable{
		head, acc, counts, history, lagged, entry, windowBytes, mark, mispredicts, pauses, stalls, clock,
		newerWrite, olderWrite, newerStall, olderStall,
	}

	// These last for one instruction: the place that it visits, the one that it accesses, and the value there.
	visited, accessed, cell = variable{index: 6}, variable{index: 7}, variable{index: 8}
)

const (
	locals = 8

	// The fields of counts, from the lowest: branches, instructions and cycles.
	countBits                           = 21
	oneBranch, oneInstruction, oneCycle = 1, 1 << countBits, 1 << (2 * countBits)

	// Where things are in memory, after the variables.
	tableOffset  = 256
	windowOffset = tableOffset + 8<<isa.GuessIndexBits

	// A call that stays in the window returns this. One that does not returns the cycles of counts.
	completed = 1<<31 - 1
)

// compiler turns one section of a program into a function. Loops become loops, and
// jumps forward leave blocks, so the host's own branch predictor sees the program's branches.
type compiler struct {
	*layout
	function
	base       uint32 // The address of the model's memory.
	first, end int    // The section's bundles.

	jumpedTo  map[int]bool
	loopEnds  map[int]int // For the first bundle of a loop, the one after its last.
	uncounted int64       // What has yet to be added to counts. It is known until two paths meet.
}

func compile(l *layout, section int, base uint32) *wasm.Module {
	c := &compiler{layout: l, base: base, first: l.sections[section], end: l.sections[section+1], jumpedTo: map[int]bool{}, loopEnds: map[int]int{}}
	for b := c.first; b < c.end; b++ {
		switch to := c.target(b); {
		case c.last(b).Test == isa.Loop:
			c.loopEnds[to], c.jumpedTo[b+1] = b+1, true
		case c.last(b).Test == isa.Open:
			c.jumpedTo[to] = true
		case slices.ContainsFunc(c.bundle(b), branches):
			c.jumpedTo[b+1] = true
		}
	}
	saved := func(v variable) place { return place{constant(0).low(), base + 8*uint32(v.index), 8} }
	for _, v := range variables {
		c.set(v, saved(v).get())
	}
	c.open(leaving)
	c.region(c.first, c.end, false)
	c.leave(c.end)
	c.close()
	for _, v := range variables {
		c.store(saved(v), v.get())
	}
	c.Const(wasm.I32, completed)
	return &wasm.Module{
		Globals: slices.Repeat([]wasm.Type{wasm.I64}, len(variables)+1), Locals: slices.Repeat([]wasm.Type{wasm.I64}, locals),
		Body: c.Code, Helpers: []wasm.Helper{resolveHelper: c.resolver(), interlockHelper: c.interlock()},
	}
}

func branches(w isa.Word) bool { return w.Test != isa.NoTest }

// region writes the bundles from first up to end, which are a section or the body of a loop.
func (c *compiler) region(first, end int, isLoop bool) {
	var labels []int // The bundles that are jumped to, but for those inside inner loops.
	for b := first; b < end; b++ {
		if b == first && isLoop {
			continue
		}
		if c.entries[b] || c.jumpedTo[b] {
			labels = append(labels, b)
		}
		b = max(b, c.loopEnds[b]-1)
	}
	for _, b := range slices.Backward(labels) {
		c.open(label{bundle: b})
	}
	c.enter(slices.DeleteFunc(slices.Clone(labels), func(b int) bool { return !c.entries[b] }))

	for b := first; b < end; b++ {
		if len(labels) > 0 && labels[0] == b {
			c.count()
			c.close()
			if labels = labels[1:]; c.loopEnds[b] > 0 {
				c.open(label{b, true})
				c.region(b, c.loopEnds[b], true)
				c.close()
				b = c.loopEnds[b] - 1
				continue
			}
		}
		if c.entries[b] {
			c.when(condition(counts.get().op(wasm.GeS, constant(0))), func() { c.leave(b) })
		}
		c.execute(b)
	}
}

// enter takes a call on its way to its entry, which is one of these or inside a loop that begins at one.
// WebAssembly cannot jump into a loop, so each loop that has an entry inside it does the same.
func (c *compiler) enter(entries []int) {
	if len(entries) == 0 {
		return
	}
	c.when(entry.get().notZero(), func() {
		for _, b := range slices.Backward(entries) {
			c.when(constant(b).below(entry.get()), func() {
				c.set(entry, entry.get().eq(constant(b+1)).choose(constant(0), entry.get()))
				c.jump(label{bundle: b})
			})
		}
	})
}

// count brings counts up to date.
func (c *compiler) count() {
	if c.uncounted != 0 {
		c.set(counts, counts.get().add(constant(uint64(c.uncounted))))
	}
	c.uncounted = 0
}

// leave ends the call before a bundle.
func (c *compiler) leave(b int) {
	c.count()
	c.set(entry, constant(b+1))
	c.jump(leaving)
}

// goTo jumps from one bundle to another.
func (c *compiler) goTo(from, to int) {
	if to < c.first || to >= c.end {
		c.leave(to)
		return
	}
	c.count()
	c.jump(label{to, to <= from})
}
