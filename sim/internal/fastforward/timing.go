package fastforward

import (
	"slices"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/internal/wasm"
)

// The functions that compiled code calls.
const (
	resolveHelper = iota
	interlockHelper
)

// unused stands in for a helper that this machine never calls.
var unused = wasm.Helper{Body: wasm.Code(constant(0))}

// Outcomes are spelt as in the hardware's table.
const noZero = 0

// outcome is that of a bundle whose branch found zero, with that many instructions after it.
func outcome(after int) uint64 { return uint64(2*after + 1) }

// A word of the model's table is an entry, together with the updates that are still on their way to it:
//
//	bits  0 to  3  the entry, once every update has arrived
//	bits  4 to 39  for each of nine cycles, the bits in which the entry still differs from that
//	bits 40 to 63  the time of the first of those cycles, or zero if none differs
//
// So there is no queue of updates, and one comparison finds that a branch has nothing to change.
const (
	entryBits, entryMask = 4, 1<<entryBits - 1
	lateCycles           = model.UpdateCycles + 2*longestStall
	timeShift            = entryBits * (1 + lateCycles)
	everyCycle           = 0x111111111
)

// entryAt is the entry in a word of the table, as a prediction at that time sees it.
func entryAt(word, time uint64) uint64 {
	late := word % (1 << timeShift) >> entryBits >> (entryBits * min(time-word>>timeShift, lateCycles))
	return (word ^ late) & entryMask
}

// historyShift is where the global history is in an index of the table.
func historyShift(spec machine.Spec) int {
	return isa.GuessIndexBits - isa.PredictorOf(spec).HistoryBits
}

// confident is the bit of an entry that lets it survive a mispredict, if it has one.
func (c *compiler) confident() uint64 {
	if !isa.PredictorOf(c.Spec).Hysteresis {
		return 0
	}
	return 1 << rtl.WidthFor(2*c.slots-1)
}

// predict checks the prediction for a bundle that has just ended with that outcome.
func (c *compiler) predict(b int, tested bool, found uint64) {
	kind := isa.PredictorOf(c.Spec)
	predicted := uint64(noZero)
	if c.Guess == machine.GuessNotTaken && c.last(b).Test == isa.Loop {
		predicted = outcome(0)
	}
	address := constant(8 * (b % (1 << isa.GuessIndexBits)))
	if kind.HistoryBits > 0 {
		address = address.xor(lagged.get())
	}
	switch {
	case tested && kind.Dynamic:
		c.when(place{address.low(), c.base + tableOffset, 8}.get().ne(constant(found|c.confident())), func() {
			now := counts.get().add(constant(uint64(c.uncounted)))
			c.set(counts, counts.get().add(call(resolveHelper, address, constant(found), now)))
		})
	case tested && found != predicted:
		c.uncounted += model.MispredictCycles * oneCycle
		c.add(mispredicts, 1)
		c.flush(&c.function)
	}
	if kind.HistoryBits == 0 {
		return
	}
	if c.set(lagged, history.get()); tested {
		newest := int(found%2) << historyShift(c.Spec) * 8
		c.set(history, history.get().shl(constant(1)).and(constant(8<<isa.GuessIndexBits-1)).plus(newest))
	}
}

// resolver is the helper that updates a word of the table. It is given the word's address,
// the outcome and counts, and returns what a mispredict adds to counts.
func (c *compiler) resolver() wasm.Helper {
	if !isa.PredictorOf(c.Spec).Dynamic {
		return unused
	}
	var f function
	address, found, now := variable{index: 0}.get(), variable{index: 1}.get(), variable{index: 2}
	word, late, seen, next := variable{index: 3}, variable{index: 4}, variable{index: 5}, variable{index: 6}
	at, confident, nibble := place{address.low(), c.base + tableOffset, 8}, constant(c.confident()), constant(entryBits)
	stale, stalled := isa.PredictorOf(c.Spec).Stale, newerStall.get().add(olderStall.get())

	f.set(word, at.get())
	latest := word.get().and(constant(entryMask))
	if stale { // The prediction was read as the bundle was fetched, which was before any stall.
		f.set(now, now.get().op(wasm.ShrS, constant(2*countBits)).add(clock.get()).sub(stalled))
		elapsed := now.get().sub(word.get().shr(constant(timeShift))).atMost(constant(lateCycles))
		f.set(late, word.get().and(constant(uint64(1<<timeShift-1))).shr(nibble).shr(elapsed.mul(nibble)))
	}
	f.set(seen, latest.xor(late.get().and(constant(entryMask))))
	prediction := seen.get().and(constant(^c.confident()))
	right := prediction.eq(found)
	f.set(next, right.choose(found.or(confident), seen.get().and(confident).isZero().choose(found, prediction)))
	if stale {
		f.set(next, next.get().eq(seen.get()).choose(latest, next.get())) // The hardware writes nothing.
		delay := stalled.plus(model.UpdateCycles).mul(nibble)
		cycles := constant(uint64(everyCycle)).and(constant(1).shl(delay).plus(-1))
		f.set(late, late.get().xor(latest.xor(next.get()).mul(cycles)))
		waiting := next.get().or(late.get().shl(nibble)).or(now.get().shl(constant(timeShift)))
		f.set(next, late.get().isZero().choose(next.get(), waiting))
	}
	f.store(at, next.get())
	f.set(mispredicts, mispredicts.get().add(right.choose(constant(0), constant(1))))
	if c.stalls() {
		f.when(prediction.ne(found), func() { c.flush(&f) })
	}
	f.push(right.choose(constant(0), constant(uint64(model.MispredictCycles*oneCycle))))
	return wasm.Helper{Locals: slices.Repeat([]wasm.Type{wasm.I64}, 4), Body: f.Code}
}

// pause counts the cycles that a bundle takes beyond its first. The scalar core flushes in them.
// The wide core stalls as a whole, so for its predictor no time passes.
func (c *compiler) pause(cycles int) {
	c.uncounted += int64(cycles) * oneCycle
	c.add(pauses, cycles)
	if c.flush(&c.function); c.CPU == machine.CPUWide {
		c.add(clock, -cycles)
	}
}

const (
	longestStall = 2
	// noWrite is no place that a program can reach.
	noWrite = uint64(1 << 62)
)

// flush empties the pipeline, which ends every data hazard.
func (c *compiler) flush(f *function) {
	if c.stalls() {
		f.set(newerWrite, constant(noWrite))
		f.set(olderWrite, constant(noWrite))
		f.set(newerStall, constant(0))
	}
}

// stall counts the cycles for which w, which has just run, had to wait for its cell with no forwarding.
func (c *compiler) stall(w isa.Word) {
	reads, writes := constant(^noWrite), constant(noWrite)
	if model.ReadsCell(w.Op) {
		reads = visited.get()
	}
	if model.WritesResult(w, 0) {
		writes = visited.get()
	} else if model.WritesResult(w, 1) {
		writes = acc.get().isZero().choose(writes, visited.get())
	}
	c.set(counts, call(interlockHelper, reads, writes, counts.get()))
}

// interlock is the helper for that. It is given the places that an instruction reads and writes, and
// counts, and returns counts with the stall added.
func (c *compiler) interlock() wasm.Helper {
	if !c.stalls() {
		return unused
	}
	var f function
	reads, writes, total, stall := variable{index: 0}.get(), variable{index: 1}.get(), variable{index: 2}.get(), newerStall.get()
	f.set(olderStall, stall)
	f.set(newerStall, reads.eq(newerWrite.get()).choose(constant(longestStall), reads.eq(olderWrite.get()).choose(constant(1), constant(0))))
	f.set(olderWrite, stall.isZero().choose(newerWrite.get(), constant(noWrite)))
	f.set(newerWrite, writes)
	f.set(stalls, stalls.get().add(stall))
	f.push(total.add(stall.mul(constant(uint64(oneCycle)))))
	return wasm.Helper{Body: f.Code}
}
