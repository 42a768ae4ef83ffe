package rtl

// Memory is an array of words with clocked ports, the kind that synthesis maps
// to block RAM. A read of the address being written gives the old word. A read
// past the last word is undefined in hardware, and zero in simulation.
type Memory struct {
	module       *Module
	name         string
	at           place
	width, depth int
	init         []uint64 // Without the zeros at its end, which in a huge ROM can be millions.
	given        int      // How many words Init was given.
	note         func(addr int) string
	style        string
	noCollisions bool
	ports        []*net // The registers of its read ports.
	writtenIn    *section
}

// Memory declares depth words of width bits. Simulation starts them at zero,
// but hardware promises nothing unless Init is called.
func (m *Module) Memory(name string, width, depth int) *Memory {
	mem := &Memory{module: m, name: name, at: m.claim(name), width: width, depth: depth}
	checkWidth("a word of "+mem.String(), width)
	if depth < 1 {
		fail("%s would hold %d words; a memory has at least one", mem.String(), depth)
	}
	m.memories = append(m.memories, mem)
	m.add(mem)
	return mem
}

// String is the memory's path, by which Netlist.FindRAM finds it.
func (mem *Memory) String() string { return mem.module.pathTo(mem.name) }

// AddrWidth is how wide the memory's addresses must be.
func (mem *Memory) AddrWidth() int { return WidthFor(mem.depth - 1) }

// Init sets the first words at power-on, and the rest to zero. If note is not
// nil, it gives the comment beside each word in the Verilog.
func (mem *Memory) Init(words []uint64, note func(addr int) string) *Memory {
	if len(words) > mem.depth {
		fail("%s holds %d words, not %d", mem.String(), mem.depth, len(words))
	}
	for addr, w := range words {
		if w > mask(mem.width) {
			fail("word %d of %s is %d, which does not fit %s", addr, mem.String(), w, bitCount(mem.width))
		}
	}
	mem.given, mem.note = len(words), note
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	mem.init = append([]uint64{}, words...)
	return mem
}

// Style asks synthesis for a kind of RAM: "block", "huge", "distributed" or "logic".
func (mem *Memory) Style(kind string) *Memory {
	if !namePattern.MatchString(kind) {
		fail("%q is not a kind of RAM", kind)
	}
	mem.style = kind
	return mem
}

// NoCollisions promises that a word read on the edge that writes it is never
// used, which spares the logic that synthesis adds to return the old one.
func (mem *Memory) NoCollisions() *Memory {
	mem.noCollisions = true
	return mem
}

// Read adds a read port. After an edge where enable is high, the named result
// is the word that was at addr; otherwise it holds.
func (mem *Memory) Read(name string, addr, enable Signal) Signal {
	m := mem.module
	m.outsideConditions("Read")
	needWidth("an address of "+mem.String(), mem.AddrWidth(), addr)
	data, word := m.Reg(name, mem.width), apply(OpRead, mem.width, addr)
	word.e.memory = mem
	m.NextIf(enable, data, word)
	data.e.net.readPort = true
	mem.ports = append(mem.ports, data.e.net)
	return data
}

// Write adds a write port, which stores data at addr on each edge where enable is high.
func (mem *Memory) Write(addr, data, enable Signal) {
	m := mem.module
	if mem.writtenIn != nil && mem.writtenIn != m.section() {
		fail("%s is written from two sections", mem.String())
	}
	mem.writtenIn = m.section()
	needWidth("an address of "+mem.String(), mem.AddrWidth(), addr)
	needWidth("a word of "+mem.String(), mem.width, data)
	m.When(enable, func() {
		m.block.statements = append(m.block.statements, store{mem, m.use(addr), m.use(data)})
	})
}
