package wide

import (
	"fmt"

	"bfcpu/hw/internal/cpu"
	"bfcpu/rtl"
)

// executeStage chains the slots, so that a bundle has the effect of its instructions in order.
func (p *pipeline) executeStage() {
	p.Section("Execute: acc passes from slot to slot, and a side exit or a fault cancels the later slots.")
	x, w := p.exec, p.retire
	live := p.Let("live", x.valid.And(p.advance))
	reached, faultFree, acc := live, rtl.Bool(true), p.acc
	loaded, values := []rtl.Signal{rtl.Bool(true)}, []rtl.Signal{p.acc}
	var stops, exits, accs []rtl.Signal
	for i, s := range p.slots {
		p.Drive(s.reached, reached)
		p.Drive(s.faultFree, faultFree)
		p.Drive(s.acc, acc)
		reached, faultFree = reached.And(s.zero.Not()), faultFree.And(s.faults.Not())
		loaded, values = append(loaded, s.loads), append(values, s.cell)
		acc = p.Let(fmt.Sprint("acc_after", i), latest(loaded, values))
		accs = append(accs, acc)
		stops, exits = append(stops, s.zero.Or(s.faults)), append(exits, w.exit.Const(uint64(i)))
	}
	p.When(p.Unit.Done, func() {
		p.Next(p.acc, p.Unit.Acc)
	}).ElseWhen(live, func() {
		p.Next(p.acc, cpu.First(p.each(func(s slotPorts) rtl.Signal { return s.zero }), accs))
	})
	p.When(p.advance, func() {
		p.Next(w.valid, x.valid)
		p.Next(w.pc, x.pc)
		p.Next(w.constant, x.constant)
		p.Next(w.opens, x.valid.And(x.opens))
		p.Next(w.exit, cpu.First(stops, exits))
	})
	p.Enter(p.Module, live, p.Let("faults", faultFree.Not()), x.op)
	p.resolve(live)
}

// latest is the last of values whose condition is high. It is a tree, since a chain would be slower.
func latest(conditions, values []rtl.Signal) rtl.Signal {
	half := (len(values) + 1) / 2
	if len(values) == 1 {
		return values[0]
	}
	return rtl.Mux(rtl.Bool(false).Or(conditions[half:]...), latest(conditions[half:], values[half:]), latest(conditions[:half], values[:half]))
}

// resolve compares the branches' outcome with the prediction. The path from a cell through here to
// program memory is critical, so all that depends only on the prediction is computed first.
func (p *pipeline) resolve(live rtl.Signal) {
	p.Section("Branch resolution. If the prediction named the wrong side exit, fetch took the right path\n" +
		"but the head is wrong, so it counts as a mispredict.")
	x := p.exec
	predicted := p.Let("guessed", p.predicted(x))
	var zeros, outcomes, mismatches []rtl.Signal
	expected := live
	for i, s := range p.slots {
		outcome := predicted.Const(uint64(2*(len(p.slots)-i) - 1))
		p.Drive(s.expected, expected)
		mismatches = append(mismatches, p.Let(fmt.Sprint("surprise", i), expected.And(s.zero.Xor(predicted.Eq(outcome)))))
		zeros, outcomes, expected = append(zeros, s.zero), append(outcomes, outcome), expected.And(predicted.Ne(outcome))
	}
	p.mispredict = p.Let("wrong_guess", rtl.Bool(false).Or(mismatches...))
	p.Drive(p.fetch.Flush, p.Wiping.Or(p.mispredict))
	p.Drive(p.fetch.Stall, p.advance.Not().And(p.Wiping.Not()))

	// The bundle in forward is the predicted successor. After a wipe, the bundle in execute is fetched again.
	way := func(name string, predictedIt rtl.Signal) rtl.Signal {
		return p.Let(name, rtl.Mux(p.Wiping, x.pc, rtl.Mux(predictedIt, p.forward.pc, x.recovery)))
	}
	foundZero := p.Let("found_zero", rtl.Bool(false).Or(zeros...))
	p.Drive(p.fetch.Restart, rtl.Mux(foundZero, way("after_zero", predicted.Bit(0)), way("after_no_zero", predicted.Bit(0).Not())))
	if g := p.fetch.Guess; g.Learns() {
		p.Drive(g.Returned, x.metadata)
		p.Drive(g.Resolved, live.And(x.tests))
		p.Drive(g.Outcome, cpu.First(zeros, append(outcomes, predicted.Const(0))))
	}
}
