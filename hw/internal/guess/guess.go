// Package guess is the branch predictor, which both cores share.
package guess

import (
	"fmt"

	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/memory"
	"bfcpu/internal/anatomy"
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

	Anatomy  anatomy.Predictor // Not ports: its table, for the core's description.
	Handover anatomy.Handover  // Likewise, its share of what fast-forwarding needs.
}

// update is a new value for an entry of the table.
type update struct{ valid, index, entry rtl.Signal }

// Predictor keeps a table of predictions, which is read in parallel with the
// program. An entry is an outcome: on the scalar core, the one-bit predictor (--guess last).
// With hysteresis it also has a bit that says it was right last time, which makes it
// the usual two-bit counter. Indexed by the address alone, that is a bimodal predictor (--guess
// counters). Indexed by the address XOR the global history, it is gshare (--guess history).
func Predictor(m *rtl.Module, c cpu.Config) Ports {
	kind := isa.PredictorOf(c.Spec)
	if kind.Hysteresis {
		m.Define("predictor", `The branch predictor: bimodal, or gshare if it has a history register.

		Its table is read in parallel with the program. An entry is an outcome, and a
		bit that says that it was right last time, so it takes two mispredicts to
		change it. A blank entry predicts "not zero".`)
	} else {
		m.Define("predictor", `The one-bit branch predictor: a branch will do what it did last time.

		Its table is read in parallel with the program. A blank entry predicts "not zero".`)
	}
	p := Ports{
		Addr:    m.Input("addr", c.BundleBits()).Doc("The fetch address, shared with program memory."),
		Advance: m.Input("advance", 1).Doc("Program memory's read enable."),
		Flush:   m.Input("flush", 1),
		Tests:   m.Input("tests", 1).Doc("The fetched instructions include a branch."),
		Zero:    m.Output("zero", 1).Doc("That branch is predicted to find zero."),
		Ready:   m.Output("ready", 1).Doc("The table has been cleared."),
		Link:    Offer(m, c),
	}
	entryBits, indexBits := entryBits(c), indexBits(c)
	blanking := memory.Sweep(m, rtl.Bool(true), p.Ready, 1<<indexBits)
	pending := learn(m, c, p.Link, &p.Handover)

	index := m.Reg("index", indexBits).Doc("The entry of the fetched instructions.")
	wanted, stub := p.Addr.ZeroExtend(max(indexBits, c.BundleBits())).Low(indexBits), index
	if bits := kind.HistoryBits; bits > 0 {
		history, before := globalHistory(m, p, bits)
		p.Anatomy.History = history
		wanted, stub = wanted.Xor(rtl.Concat(before, rtl.Const(indexBits-bits, 0))), rtl.Concat(history, index)
	}

	m.Section("The table. An update that is written while its entry is being read bypasses the RAM.")
	wanted = m.Let("wanted", wanted)
	table := m.Memory("entries", entryBits, 1<<indexBits).Style("block").NoCollisions()
	table.Write(m.Let("store_index", rtl.Mux(p.Ready, pending.index, blanking)),
		m.Let("store_entry", rtl.Mux(p.Ready, pending.entry, pending.entry.Const(0))), p.Ready.Not().Or(pending.valid))
	stored := table.Read("stored", wanted, p.Advance)
	missed := update{m.Reg("learnt", 1), m.Reg("learnt_index", indexBits), m.Reg("learnt_entry", entryBits)}
	keepPending := func() {
		m.Next(missed.valid, pending.valid)
		m.Next(missed.index, pending.index)
		m.Next(missed.entry, pending.entry)
	}
	m.When(p.Advance, func() {
		m.Next(index, wanted)
		keepPending()
	})
	entry := rtl.Mux(missed.valid.And(missed.index.Eq(index)), missed.entry, stored)
	if !kind.Stale {
		superseded := m.Let("superseded", pending.valid.And(pending.index.Eq(index))).Doc("The update on its way is for this very entry.")
		m.When(superseded, keepPending) // Even in a stall.
		entry = rtl.Mux(superseded, pending.entry, entry)
	}
	entry = m.Let("entry", entry)
	m.Drive(p.Zero, entry.Bit(0))
	m.Drive(p.Metadata, rtl.Concat(stub, rtl.Mux(p.Tests, entry, entry.Const(0))))

	a := &p.Anatomy
	a.Entries, a.Labels, a.Index, a.Entry = 1<<indexBits, labels(c), index, entry
	a.Updates, a.UpdateIndex, a.UpdateEntry = pending.valid, pending.index, pending.entry
	p.Handover.Table, p.Handover.Resolves, p.Handover.Cleared = table, p.Resolved, []rtl.Signal{pending.valid, missed.valid}
	return p
}

// learn turns each branch that is resolved into an update, one cycle later.
func learn(m *rtl.Module, c cpu.Config, l *Link, h *anatomy.Handover) update {
	m.Section("The update (lesson) is written to the table in the cycle after a branch is resolved.")
	kind, outcomeBits, entryBits := isa.PredictorOf(c.Spec), OutcomeBits(c), entryBits(c)
	index, predicted := l.Returned.Slice(entryBits+indexBits(c)-1, entryBits), m.Let("guessed", l.Returned.Low(outcomeBits))
	var confident rtl.Signal
	if kind.Hysteresis {
		if confident = l.Returned.Bit(outcomeBits); !kind.Stale {
			index = m.Let("returned_index", index)
			confident = forwardConfidence(m, l, h, index, confident, l.Outcome.Eq(predicted))
		}
		confident = m.Let("sure", confident)
	}
	right := m.Let("right", l.Outcome.Eq(predicted))
	entry, unchanged := l.Outcome, right
	if kind.Hysteresis {
		entry, unchanged = rtl.Concat(right, rtl.Mux(confident, predicted, l.Outcome)), right.And(confident)
	}
	u := update{m.Reg("learns", 1).Reset(0), m.Reg("lesson_index", indexBits(c)), m.Reg("lesson", entryBits)}
	m.Next(u.valid, l.Resolved.And(unchanged.Not()))
	m.Next(u.index, index)
	m.Next(u.entry, entry)
	return u
}

// inFlight is how many branches can be resolved while another goes from decode to its own resolution.
const inFlight = 3

// forwardConfidence gives the hysteresis bit of an entry as it now is, from the bit that was
// fetched. A short loop has several rounds of one branch in flight, so this is a data hazard on the
// table. The rest of the entry is never stale: only a mispredict changes it, and that flushes.
func forwardConfidence(m *rtl.Module, l *Link, h *anatomy.Handover, index, fetched, right rtl.Signal) rtl.Signal {
	var hits, bits []rtl.Signal
	for age := range inFlight {
		// After reset these describe entry 0, which is blank.
		at, bit := m.Reg(fmt.Sprintf("recent%d_index", age), index.Width()).Reset(0), m.Reg(fmt.Sprintf("recent%d_sure", age), 1).Reset(0)
		h.Recent = append(h.Recent, anatomy.RecentBranch{Index: at, Confident: bit})
		hits, bits = append(hits, at.Eq(index)), append(bits, bit)
	}
	h.Recent[0].Index.Doc("The latest branches, newest first. A ticket may be older than their updates.")
	m.When(l.Resolved, func() {
		newer := anatomy.RecentBranch{Index: index, Confident: right}
		for _, recent := range h.Recent {
			m.Next(recent.Index, newer.Index)
			m.Next(recent.Confident, newer.Confident)
			newer = recent
		}
	})
	return cpu.First(hits, append(bits, fetched))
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
