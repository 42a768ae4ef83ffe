package rtl

// Design is a finished description that has passed every check.
type Design struct {
	top     *Module
	netlist *Netlist
}

// Build runs describe on the top module and checks what it made. It refuses,
// with an *Error, widths that disagree, signals that are undriven or driven
// twice, and combinational loops.
func Build(describe func(m *Module)) (d *Design, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			d, err = nil, r
		default:
			panic(r)
		}
	}()
	top := newModule("top", nil)
	describe(top)
	top.check()
	return &Design{top, flatten(top)}, nil
}

// Name is the name of the top module.
func (d *Design) Name() string { return d.top.name }

// Netlist is the design flattened for simulation. Callers share it, and must not change it.
func (d *Design) Netlist() *Netlist { return d.netlist }

func (m *Module) check() {
	m.checkOwnName()
	for _, n := range m.nets {
		switch {
		case n.driven(), n.kind == KindInput && m.parent == nil:
		case n.clocked:
			n.at.fail("%s is never assigned; give it a value with Next", n.path())
		default:
			n.at.fail("%s is not driven; give it a value with Drive", n.path())
		}
	}
	for _, mem := range m.memories {
		if len(mem.ports) == 0 {
			mem.at.fail("%s is never read", mem.String())
		}
		if mem.writtenIn == nil && mem.init == nil {
			mem.at.fail("%s is not driven; fill it with Init or Write", mem.String())
		}
	}
	for _, c := range m.children {
		c.check()
	}
}
