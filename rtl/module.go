package rtl

// Module is one instance of a module while it is being described.
type Module struct {
	name, doc string // Of the Verilog module.
	file      string // The Go file that defines it.
	instance  string
	parent    *Module
	children  []*Module
	names     map[string]place
	rst       *net
	nets      []*net
	memories  []*Memory
	sections  []*section
	block     *block         // Where clocked statements go now.
	visible   map[*expr]bool // Expressions already found to use only what m can see.
	wiredIn   *section       // The parent's section that last drove one of m's inputs.
	note      any            // From Annotate.
}

// net is a named signal.
type net struct {
	module      *Module
	name, doc   string
	kind        Kind
	self        *expr
	at          place
	labels      []string
	labelPrefix string

	driver   *expr // Of a wire.
	drivenAt place // Of a wire or a register; zero while undriven.

	clocked, resets bool
	readPort        bool // The register is part of a memory.
	init            *expr
	clockedIn       *section
}

func (n *net) path() string { return n.module.pathTo(n.name) }
func (n *net) driven() bool { return n.drivenAt != place{} }

// section is a stretch of a module that prints under one heading, with one always block.
type section struct {
	title   string
	items   []any // Each a *net, *Memory or *Module declared, a let or an assignment.
	clocked block
}

type (
	let        struct{ *net } // Declared and driven at once.
	assignment struct{ *net }
)

func newModule(instance string, parent *Module) *Module {
	m := &Module{
		name: instance, instance: instance, parent: parent, file: here().file,
		names: map[string]place{}, visible: map[*expr]bool{},
	}
	m.rst = &net{module: m, name: "rst", kind: KindInput}
	m.rst.self = &expr{op: opNet, width: 1, net: m.rst}
	m.Section("")
	return m
}

// Define gives the module its name and its opening comment in the Verilog.
// Without it, a module is named after its instance, and the top one "top".
func (m *Module) Define(name, doc string) {
	checkName(name)
	m.name, m.doc, m.file = name, doc, here().file
	if m.parent == nil {
		m.instance = name
	}
}

// Section starts a part of the module that the Verilog sets under its own
// heading. All assignments to one register must stand in one section.
func (m *Module) Section(title string) {
	m.outsideConditions("Section")
	s := &section{title: title}
	m.sections, m.block = append(m.sections, s), &s.clocked
}

func (m *Module) section() *section { return m.sections[len(m.sections)-1] }
func (m *Module) add(item any)      { m.section().items = append(m.section().items, item) }

func (m *Module) outsideConditions(call string) {
	if m.block != nil && m.block != &m.section().clocked {
		fail("%s cannot stand inside When or Switch, which only govern registers; use Mux", call)
	}
}

// Child adds an instance, which the caller then describes. The parent drives
// the child's inputs and reads its outputs; it can see nothing else.
func (m *Module) Child(instance string) *Module {
	m.claim(instance)
	c := newModule(instance, m)
	c.rst.driver, c.wiredIn = m.rst.self, m.section()
	m.children = append(m.children, c)
	m.add(c)
	return c
}

// Rst is the module's synchronous reset. A child shares its parent's, unless
// the parent drives it like any other input.
func (m *Module) Rst() Signal { return Signal{m.rst.self} }

func (m *Module) declare(name string, width int, kind Kind) *net {
	n := &net{module: m, name: name, kind: kind, at: m.claim(name)}
	checkWidth(n.path(), width)
	n.self = &expr{op: opNet, width: width, net: n}
	m.nets = append(m.nets, n)
	return n
}

// Input declares an input port.
func (m *Module) Input(name string, width int) Signal {
	return Signal{m.declare(name, width, KindInput).self}
}

// Output declares an output port, to be driven with Drive.
func (m *Module) Output(name string, width int) Signal { return m.Expose(m.Wire(name, width)) }

// Expose makes one of m's wires or registers an output port, and returns it.
func (m *Module) Expose(s Signal) Signal {
	n := s.named("expose")
	if n.module != m || n.kind == KindInput {
		fail("%v is not a wire or register of this module; drive an Output from it", s)
	}
	n.kind = KindOutput
	return s
}

// Wire declares a signal that is used before Drive gives it its value.
func (m *Module) Wire(name string, width int) Signal {
	n := m.declare(name, width, KindWire)
	m.add(n)
	return Signal{n.self}
}

// Let names a value.
func (m *Module) Let(name string, value Signal) Signal {
	n := m.declare(name, value.Width(), KindWire)
	n.driver, n.drivenAt = m.use(value), n.at
	m.add(let{n})
	return Signal{n.self}
}

// Reg declares a register. It is zero at power-on and ignores rst, unless its Reset says otherwise.
func (m *Module) Reg(name string, width int) Signal {
	s := m.Wire(name, width)
	s.e.net.kind, s.e.net.clocked = KindReg, true
	return s.Init(0)
}

// Drive gives one of m's wires or outputs, or an input of its child, its only value.
func (m *Module) Drive(target, value Signal) {
	m.outsideConditions("Drive")
	n := target.named("drive")
	own := n.module == m && n.kind != KindInput
	switch {
	case !own && (n.module.parent != m || n.kind != KindInput):
		fail("%v cannot be driven from here; a module drives its own wires and outputs and its children's inputs", target)
	case n.clocked:
		fail("%v is a register; assign it with Next", target)
	case n.driven():
		fail("%v is driven twice; the first is at %v", target, n.drivenAt)
	}
	sameWidth(target, value)
	n.driver, n.drivenAt = m.use(value), here()
	if own {
		m.add(assignment{n})
	} else {
		n.module.wiredIn = m.section()
	}
}

// use checks that m can see every signal in value.
func (m *Module) use(value Signal) *expr {
	e := value.expr()
	if m.visible[e] {
		return e
	}
	if n := e.net; n != nil && n.module != m && (n.module.parent != m || n.kind != KindOutput) {
		fail("%v cannot be read from here; a module reads its own signals and its children's outputs", value)
	}
	for _, a := range e.args {
		m.use(Signal{a})
	}
	m.visible[e] = true
	return e
}
