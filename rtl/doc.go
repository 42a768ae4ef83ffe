// Package rtl is a small language for synchronous hardware with one clock.
//
// A module is a Go function that declares ports, registers and memories on a
// [Module] and says how they are driven:
//
//	func Counter(m *rtl.Module) (step, count rtl.Signal) {
//		m.Define("counter", "Counts the cycles on which step is high.")
//		step = m.Input("step", 1)
//		count = m.Expose(m.Reg("count", 8).Reset(0))
//		m.NextIf(step, count, count.Plus(1))
//		return step, count
//	}
//
// [Build] runs that function and checks the result. The [Design] it returns
// prints as Verilog-2005 and flattens to a [Netlist] for simulation.
//
// Signals are unsigned and 1 to 64 bits wide. Widths never change silently:
// operands must agree, and resizing is an explicit call. A mistake is reported
// at the designer's file and line.
package rtl
