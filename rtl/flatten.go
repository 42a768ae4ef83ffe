package rtl

import (
	"maps"
	"slices"
	"strings"
)

// flattener turns a tree of modules into one Netlist.
type flattener struct {
	out     Netlist
	modules []*Module // By scope.
	scopes  map[*Module]int
	rams    map[*Memory]int
	nodes   map[*expr]NodeID
	open    []*net // The wires being resolved, each read by the one before.
}

func flatten(top *Module) *Netlist {
	f := &flattener{scopes: map[*Module]int{}, rams: map[*Memory]int{}, nodes: map[*expr]NodeID{}}
	f.declare(top, -1)
	for _, m := range f.modules {
		f.name(m)
		f.clock(m)
	}
	f.out.origin = origin{top.note, f.nodes}
	return &f.out
}

func (f *flattener) add(m *Module, n Node) NodeID {
	n.Scope = f.scopes[m]
	f.out.Nodes = append(f.out.Nodes, n)
	return NodeID(len(f.out.Nodes) - 1)
}

// declare makes the scopes and all the state, so that logic can refer to any of it.
func (f *flattener) declare(m *Module, parent int) {
	scope := len(f.modules)
	f.modules, f.scopes[m] = append(f.modules, m), scope
	f.out.Scopes = append(f.out.Scopes, Scope{Name: m.instance, Parent: parent})
	for _, n := range m.nets {
		if n.clocked {
			id := f.add(m, Node{Op: OpReg, Width: n.self.width, Value: uint64(len(f.out.Registers))})
			f.nodes[n.self] = id
			f.out.Registers = append(f.out.Registers, Register{Node: id, Next: id, Init: n.init.value})
		}
	}
	for _, mem := range m.memories {
		f.rams[mem] = len(f.out.RAMs)
		f.out.RAMs = append(f.out.RAMs, RAM{Path: mem.String(), Scope: scope, Width: mem.width, Depth: mem.depth, Init: mem.init})
	}
	for _, c := range m.children {
		f.declare(c, scope)
	}
}

func (f *flattener) name(m *Module) {
	nets := m.nets
	if m.hasReset() {
		nets = append([]*net{m.rst}, nets...)
	}
	for _, n := range nets {
		id := f.node(m, n.self)
		f.out.Nets = append(f.out.Nets, Net{Path: n.path(), Name: n.name, Scope: f.scopes[m], Kind: n.kind, Node: id, Labels: n.labels})
	}
}

// node returns the node for e, which stands in module m.
func (f *flattener) node(m *Module, e *expr) NodeID {
	id, done := f.nodes[e]
	switch {
	case done:
	case e.net != nil:
		id = f.wire(e.net)
	default:
		n := Node{Op: e.op, Width: e.width, Value: e.value}
		if e.op == OpRead {
			n.Value = uint64(f.rams[e.memory])
		}
		for i, a := range e.args {
			n.Args[i] = f.node(m, a)
		}
		id = f.add(m, n)
	}
	f.nodes[e] = id
	return id
}

func (f *flattener) wire(n *net) NodeID {
	driving := n.module
	if n.kind == KindInput {
		if driving = driving.parent; driving == nil {
			return f.add(n.module, Node{Op: OpInput, Width: n.self.width})
		}
	}
	if first := slices.Index(f.open, n); first >= 0 {
		loop := []string{n.path()}
		for _, reader := range slices.Backward(f.open[first:]) {
			loop = append(loop, reader.path())
		}
		n.drivenAt.fail("combinational loop: %s; break it with a register", strings.Join(loop, " -> "))
	}
	f.open = append(f.open, n)
	id := f.node(driving, n.driver)
	f.open = f.open[:len(f.open)-1]
	return id
}

// clock turns m's clocked statements into each register's Next and each RAM's write ports.
func (f *flattener) clock(m *Module) {
	values := map[*net]Signal{}
	for _, n := range m.nets {
		if n.clocked {
			values[n] = Signal{n.self}
		}
	}
	for _, s := range m.sections {
		f.lower(m, &s.clocked, Bool(true), values)
	}
	for _, n := range m.nets {
		if value, clocked := values[n]; clocked {
			if n.resets {
				value = Mux(m.Rst(), Signal{n.init}, value)
			}
			id := f.node(m, value.e)
			f.out.Registers[f.out.Nodes[f.nodes[n.self]].Value].Next = id
		}
	}
}

// lower updates values with the effect of b, which runs when reached is high.
func (f *flattener) lower(m *Module, b *block, reached Signal, values map[*net]Signal) {
	for _, statement := range b.statements {
		switch s := statement.(type) {
		case next:
			values[s.reg] = Signal{s.value}
		case store:
			ram := &f.out.RAMs[f.rams[s.memory]]
			ram.Writes = append(ram.Writes, WritePort{f.node(m, s.addr), f.node(m, s.data), f.node(m, reached.e)})
		case *choice:
			f.lowerArms(m, s.arms, reached, values)
		}
	}
}

func (f *flattener) lowerArms(m *Module, arms []arm, reached Signal, values map[*net]Signal) {
	if len(arms) == 0 {
		return
	}
	if arms[0].condition == nil {
		f.lower(m, arms[0].body, reached, values)
		return
	}
	condition, then := Signal{arms[0].condition}, maps.Clone(values)
	f.lower(m, arms[0].body, reached.And(condition), then)
	f.lowerArms(m, arms[1:], reached.And(condition.Not()), values)
	for reg, otherwise := range values {
		values[reg] = Mux(condition, then[reg], otherwise)
	}
}

// hasReset reports whether m needs an rst port. The top module always has one.
func (m *Module) hasReset() bool {
	return m.parent == nil || m.visible[m.rst.self] ||
		slices.ContainsFunc(m.nets, func(n *net) bool { return n.resets }) ||
		slices.ContainsFunc(m.children, func(c *Module) bool { return !c.rst.driven() && c.hasReset() })
}

// hasClock reports whether m or a module inside it has any state.
func (m *Module) hasClock() bool {
	return slices.ContainsFunc(m.nets, func(n *net) bool { return n.clocked }) ||
		slices.ContainsFunc(m.children, (*Module).hasClock)
}
