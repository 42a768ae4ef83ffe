// Package guess is the branch predictor, which both cores share.
package guess

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/memory"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// Ports are the ports of Predictor.
type Ports struct {
	*Link
	Addr, Advance, Flush rtl.Signal // Fetch's own.
	Tests                rtl.Signal // The fetched bundle has a branch.
	Zero                 rtl.Signal // A branch of that bundle is predicted to find zero.
	Ready                rtl.Signal // The table is blank. High from some time after reset until the next.
}

// Predictor keeps a table of predictions, which is read in parallel with the
// program. An entry is an outcome and a bit that says it was right last time, so
// it takes two mispredicts to change it: on the scalar core, the usual two-bit
// counter. Indexed by the address alone, this is a bimodal predictor (--guess
// counters). Indexed by the address XOR the global history, it is gshare (--guess history).
func Predictor(m *rtl.Module, c cpu.Config) Ports {
	m.Define("predictor", `The branch predictor: bimodal, or gshare if it has a history register.

		Its table is read in parallel with the program. An entry is an outcome, and a
		bit that says that it was right last time, so it takes two mispredicts to
		change it. A blank entry predicts "not zero".`)
	p := Ports{
		Addr:    m.Input("addr", c.BundleBits()).Doc("The fetch address, shared with program memory."),
		Advance: m.Input("advance", 1).Doc("Program memory's read enable."),
		Flush:   m.Input("flush", 1),
		Tests:   m.Input("tests", 1).Doc("The fetched instructions include a branch."),
		Zero:    m.Output("zero", 1).Doc("That branch is predicted to find zero."),
		Ready:   m.Output("ready", 1).Doc("The table has been cleared."),
		Link:    Offer(m, c),
	}
	outcomeBits, entryBits, indexBits := OutcomeBits(c), 1+OutcomeBits(c), indexBits(c)
	blanking := memory.Sweep(m, rtl.Bool(true), p.Ready, 1<<indexBits)

	m.Section("The update (lesson) is written to the table in the cycle after a branch is resolved.")
	predicted, confident := m.Let("guessed", p.Returned.Low(outcomeBits)), m.Let("sure", p.Returned.Bit(outcomeBits))
	right := m.Let("right", p.Outcome.Eq(predicted))
	updates, updateIndex, update := m.Reg("learns", 1).Reset(0), m.Reg("lesson_index", indexBits), m.Reg("lesson", entryBits)
	m.Next(updates, p.Resolved.And(right.And(confident).Not()))
	m.Next(updateIndex, p.Returned.Slice(entryBits+indexBits-1, entryBits))
	m.Next(update, rtl.Concat(right, rtl.Mux(confident, predicted, p.Outcome)))

	index := m.Reg("index", indexBits).Doc("The entry of the fetched instructions.")
	wanted, stub := p.Addr.ZeroExtend(max(indexBits, c.BundleBits())).Low(indexBits), index
	if bits := isa.HistoryBits(c.Guess); bits > 0 {
		history, before := globalHistory(m, p, bits)
		wanted, stub = wanted.Xor(rtl.Concat(before, rtl.Const(indexBits-bits, 0))), rtl.Concat(history, index)
	}

	m.Section("The table. An update that is written while its entry is being read bypasses the RAM.")
	wanted = m.Let("wanted", wanted)
	table := m.Memory("entries", entryBits, 1<<indexBits).Style("block").NoCollisions()
	table.Write(m.Let("store_index", rtl.Mux(p.Ready, updateIndex, blanking)), m.Let("store_entry", rtl.Mux(p.Ready, update, update.Const(0))), p.Ready.Not().Or(updates))
	stored := table.Read("stored", wanted, p.Advance)
	updated, updatedIndex, updatedEntry := m.Reg("learnt", 1), m.Reg("learnt_index", indexBits), m.Reg("learnt_entry", entryBits)
	m.When(p.Advance, func() {
		m.Next(index, wanted)
		m.Next(updated, updates)
		m.Next(updatedIndex, updateIndex)
		m.Next(updatedEntry, update)
	})
	entry := m.Let("entry", rtl.Mux(updated.And(updatedIndex.Eq(index)), updatedEntry, stored))
	m.Drive(p.Zero, entry.Bit(0))
	m.Drive(p.Metadata, rtl.Concat(stub, rtl.Mux(p.Tests, entry, entry.Const(0))))
	return p
}

// globalHistory keeps a bit for each of the latest branches. It returns them as of
// the bundle in decode, and as of the bundle before that one. The table is indexed
// by the older of the two, which keeps the newest prediction off the path to the
// table's address. That loses little, since the address shows which way the branch went.
func globalHistory(m *rtl.Module, p Ports, bits int) (history, before rtl.Signal) {
	m.Section("Global history: which recent branches found zero, or are predicted to. A flush restores it from the ticket.")
	history = m.Reg("history", bits)
	before = m.Let("earlier", rtl.Mux(p.Flush, p.Returned.Slice(p.Returned.Width()-1, p.Returned.Width()-bits), history))
	tested, zero := m.Let("tested", rtl.Mux(p.Flush, p.Resolved, p.Tests)), m.Let("newest", rtl.Mux(p.Flush, p.Outcome.Bit(0), p.Zero))
	m.NextIf(p.Advance, history, rtl.Mux(tested, rtl.Concat(before.Low(bits-1), zero), before))
	return history, before
}
