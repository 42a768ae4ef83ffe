package memory

import (
	"fmt"

	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// ProgramPorts are the ports of Program.
type ProgramPorts struct {
	Load         *cpu.LoadPort
	Addr, Enable rtl.Signal
	Word         cpu.Word // The instruction at addr, from the cycle after enable.
}

// Program holds one slot's instruction of each bundle: a ROM for a baked program, else a RAM.
func Program(m *rtl.Module, c cpu.Config, slot int) ProgramPorts {
	if c.Slots() == 1 {
		m.Define("program_memory", "The program. An instruction comes out in the cycle after its address.")
	} else {
		m.Define(fmt.Sprintf("program_slot%d", slot), fmt.Sprintf("Instruction %d of each bundle. It comes out in the cycle after the bundle's address.", slot))
	}
	p := ProgramPorts{Load: cpu.LoadInputs(m, c), Addr: m.Input("addr", c.BundleBits()), Enable: m.Input("enable", 1)}

	controls := m.Memory("controls", isa.ControlBits, c.Bundles()).Style("block")
	constants := m.Memory("constants", c.CellBits, c.Bundles()).Style("block")
	if p.Load != nil {
		load := slotsShare(m, c, *p.Load, slot)
		controls.NoCollisions().Write(load.Addr, load.Control, load.Enable)
		constants.NoCollisions().Write(load.Addr, load.Constant, load.Enable)
	} else {
		control, constant := make([]uint64, 0, len(c.Program)/c.Slots()), make([]uint64, 0, len(c.Program)/c.Slots())
		for pc := slot; pc < len(c.Program); pc += c.Slots() {
			control, constant = append(control, uint64(c.Program[pc].Control())), append(constant, c.Program[pc].K)
		}
		var note func(int) string
		if c.Listing != nil {
			note = func(bundle int) string { return c.Listing(bundle*c.Slots() + slot) }
		}
		controls.Init(control, note)
		constants.Init(constant, nil)
	}
	p.Word = cpu.Unpack(m, controls.Read("control", p.Addr, p.Enable), constants.Read("constant", p.Addr, p.Enable))
	return p
}

// slotsShare is what a write to program memory means for one slot.
func slotsShare(m *rtl.Module, c cpu.Config, load cpu.LoadPort, slot int) cpu.LoadPort {
	if c.Slots() == 1 {
		return load
	}
	pads := load.Alone.And(rtl.Bool(slot < c.Slots()-1))
	return cpu.LoadPort{
		Enable:   m.Let("stores", load.Enable.And(pads.Or(load.Addr.Low(c.SlotBits()).Is(uint64(slot))))),
		Addr:     load.Addr.Slice(c.PCBits()-1, c.SlotBits()),
		Control:  rtl.Mux(pads, load.Control.Const(uint64(isa.Padding.Control())), load.Control),
		Constant: rtl.Mux(pads, load.Constant.Const(0), load.Constant),
	}
}
