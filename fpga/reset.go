package fpga

import "bfcpu/rtl"

type resetPorts struct {
	pressed rtl.Signal // Only with a button. Like rst, it need not be in step with clk.
	holding rtl.Signal // High from power-on, and straight from a register.
}

// resetTimer holds the processor in reset for powerOn cycles after rst falls,
// and for bounce cycles after the button is last seen pressed.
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
	unsteady, longest := synchronise("unsteady", m.Rst(), 1), powerOn
	var held rtl.Signal
	if button {
		p.pressed = m.Input("pressed", 1)
		held, longest = synchronise("held", p.pressed, 0), max(powerOn, bounce)
	}

	m.Section("")
	left := m.Reg("left", rtl.WidthFor(longest)+1).Doc("Cycles to go. It stops below zero, so that one bit ends it.")
	wait := m.When(unsteady, func() { m.Next(left, rtl.Param("POWER_ON_CYCLES", left.Width(), uint64(powerOn))) })
	if button {
		wait = wait.ElseWhen(held, func() { m.Next(left, rtl.Param("BOUNCE_CYCLES", left.Width(), uint64(bounce))) })
	}
	wait.ElseWhen(left.Top().Not(), func() { m.Next(left, left.Minus(1)) })
	m.Next(p.holding, left.Top().Not())
	return p
}
