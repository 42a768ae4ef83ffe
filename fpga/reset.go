package fpga

import "bfcpu/rtl"

type resetPorts struct {
	pressed rtl.Signal // Only with a button. Like rst, it need not be in step with clk.
	holding rtl.Signal // High from power-on, and straight from a register.
}

// resetTimer holds the processor in reset for at least powerOn cycles after rst
// falls, and for at least bounce cycles, which is longer, after the button is last seen pressed.
func resetTimer(m *rtl.Module, powerOn, bounce int, button bool) resetPorts {
	m.Define("reset_timer", `Holds the processor in reset until the clock is steady and the block RAM awake.

		A button holds it for longer than its contacts bounce.`)
	p := resetPorts{holding: m.Expose(m.Reg("holding", 1).Init(1))}
	synchronise := func(name string, s rtl.Signal, init uint64) rtl.Signal {
		sampled, settled := m.Reg(name+"_sampled", 1).Init(init), m.Reg(name, 1).Init(init)
		m.Next(sampled, s)
		m.Next(settled, sampled)
		return settled
	}

	m.Section("Two registers give a metastable sample a cycle to settle.")
	unsteady := synchronise("unsteady", m.Rst(), 1)
	restart, short, long := unsteady, rtl.WidthFor(powerOn-1), rtl.WidthFor(bounce-1)
	if button {
		p.pressed = m.Input("pressed", 1)
		restart = m.Let("restart", unsteady.Or(synchronise("held", p.pressed, 0)))
	} else {
		long = short
	}

	// Loading either wait and counting down would give different bits different
	// resets. On an iCE40 those cannot share a tile, which cuts the carry chain.
	m.Section("Each wait is a power of two, so that one bit ends it.")
	elapsed := m.Reg("elapsed", long+1)
	over := elapsed.Bit(short)
	if button {
		bouncing := m.Reg("bouncing", 1).Doc("The button began this wait.")
		m.NextIf(restart, bouncing, unsteady.Not())
		over = m.Let("over", rtl.Mux(bouncing, elapsed.Bit(long), over))
	}
	m.When(restart, func() {
		m.Set(elapsed, 0)
		m.Set(p.holding, 1)
	}).Else(func() {
		m.Next(elapsed, elapsed.Plus(1))
		m.When(over, func() { m.Set(p.holding, 0) })
	})
	return p
}
