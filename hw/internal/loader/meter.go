package loader

import (
	"fmt"

	"bfcpu/internal/protocol"
	"bfcpu/rtl"
)

type meterPorts struct {
	limitValid, limitData rtl.Signal // A byte of the limit, low byte first.
	elapsing, running     rtl.Signal // This cycle counts in cycles; in runCycles.

	cycles, runCycles rtl.Signal // Final four cycles after their last step.
	expired           rtl.Signal // High from three cycles after the limit's last cycle, until reset.
}

// meter keeps the statistics of a run, and watches its limit.
func meter(m *rtl.Module) meterPorts {
	m.Define("run_meter", `Counts the cycles of a run, and watches its limit.

		It takes three cycles to notice the limit. Running is delayed by as many, so
		run_cycles covers exactly the cycles within the limit.`)
	p := meterPorts{
		limitValid: m.Input("limit_valid", 1).Doc("A byte of the limit, low byte first."),
		limitData:  m.Input("limit_data", 8),
		elapsing:   m.Input("elapsing", 1).Doc("This cycle is added to cycles."),
		running:    m.Input("running", 1).Doc("This cycle is added to run_cycles."),
		cycles:     m.Output("cycles", countBits),
		runCycles:  m.Output("run_cycles", countBits),
		expired:    m.Expose(m.Reg("expired", 1).Reset(0)),
	}
	limit := m.Reg("limit", countBits).Reset(protocol.MaxCount)
	elapsed, ran, counted := m.Reg("elapsed", 1), m.Reg("ran", 2), m.Reg("counted", 1)
	elapsedStep, cycles := counter(m.Child("all"))
	runStep, runCycles := counter(m.Child("run"))
	m.Drive(elapsedStep, elapsed)
	m.Drive(runStep, counted)
	m.Drive(p.cycles, cycles)
	m.Drive(p.runCycles, runCycles)

	const partBits = 16
	reached := rtl.Bool(true)
	for low := 0; low < countBits; low += partBits {
		same := m.Reg(fmt.Sprintf("same_from_%d", low), 1).Reset(0)
		m.Next(same, p.cycles.Slice(low+partBits-1, low).Eq(limit.Slice(low+partBits-1, low)))
		reached = reached.And(same)
	}
	over := m.Let("over", p.expired.Or(reached))
	m.Next(p.expired, over)
	m.NextIf(p.limitValid, limit, shiftInByte(limit, p.limitData))
	m.Next(elapsed, p.elapsing)
	m.Next(ran, rtl.Concat(ran.Bit(0), p.running))
	m.Next(counted, ran.Top().And(over.Not()))
	return p
}
