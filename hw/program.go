package hw

import (
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// loadPort writes one word of program memory on each edge where enable is high.
type loadPort struct{ enable, addr, control, constant rtl.Signal }

// loadInputs declares the write port of a processor that has no baked program.
func loadInputs(m *rtl.Module, c Config) *loadPort {
	if c.Program != nil {
		return nil
	}
	return &loadPort{
		enable:   m.Input("load_enable", 1).Doc("Writes one word; hold rst high meanwhile."),
		addr:     m.Input("load_addr", c.pcBits()),
		control:  m.Input("load_control", isa.ControlBits),
		constant: m.Input("load_constant", c.CellBits),
	}
}

// drive feeds a child's port, if it has one.
func (p *loadPort) drive(m *rtl.Module, from *loadPort) {
	if p != nil {
		m.Drive(p.enable, from.enable)
		m.Drive(p.addr, from.addr)
		m.Drive(p.control, from.control)
		m.Drive(p.constant, from.constant)
	}
}

type programPorts struct {
	load         *loadPort
	addr, enable rtl.Signal
	word         word // The word at addr, from the cycle after enable.
}

// programMemory holds the words: a ROM for a baked program, else a RAM.
func programMemory(m *rtl.Module, c Config) programPorts {
	m.Define("program_memory", "The program. A word comes out in the cycle after its address.")
	p := programPorts{load: loadInputs(m, c), addr: m.Input("addr", c.pcBits()), enable: m.Input("enable", 1)}

	controls := m.Memory("controls", isa.ControlBits, c.programDepth()).Style("block")
	constants := m.Memory("constants", c.CellBits, c.programDepth()).Style("block")
	if p.load != nil {
		controls.NoCollisions().Write(p.load.addr, p.load.control, p.load.enable)
		constants.NoCollisions().Write(p.load.addr, p.load.constant, p.load.enable)
	} else {
		control, constant := make([]uint64, len(c.Program)), make([]uint64, len(c.Program))
		for pc, w := range c.Program {
			control[pc], constant[pc] = uint64(w.Control()), w.K
		}
		controls.Init(control, c.Listing)
		constants.Init(constant, nil)
	}
	p.word = unpack(m, controls.Read("control", p.addr, p.enable), constants.Read("constant", p.addr, p.enable))
	return p
}
