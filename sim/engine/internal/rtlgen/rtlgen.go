// Package rtlgen makes random designs for tests, through the rtl builder.
package rtlgen

import (
	"fmt"
	"math/rand/v2"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
)

// Design returns the design for a seed. It uses every operator, widths from 1
// to 64, conditions, memories, pipelines and children, some of which are nearly always
// idle. It reads no word that Verilog would leave undefined.
func Design(seed uint64) (*rtl.Design, error) {
	return rtl.Build(func(m *rtl.Module) {
		m.Define(fmt.Sprintf("random%d", seed), "A random design.")
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), m: m, names: new(int)}
		g.module(2)
	})
}

// Value is a random value that is often at the edge of its range.
func Value(r *rand.Rand, width int) uint64 {
	choices := [...]uint64{0, 1, ^uint64(0), 1 << (width - 1), r.Uint64N(70), r.Uint64(), r.Uint64(), r.Uint64()}
	return choices[r.IntN(len(choices))] & eval.Mask(width)
}

// generator describes one module.
type generator struct {
	*rand.Rand
	m       *rtl.Module
	signals []rtl.Signal // What expressions can read.
	salt    rtl.Signal   // A register that stays zero, unless a test overwrites it.
	names   *int         // Counts through the whole design.
}

func (g *generator) name(prefix string) string {
	*g.names++
	return fmt.Sprintf("%s%d", prefix, *g.names)
}

func (g *generator) add(s rtl.Signal) rtl.Signal {
	g.signals = append(g.signals, s)
	return s
}

func (g *generator) width() int {
	widths := [...]int{1, 1, 1, 2, 3, 8, 16, 31, 32, 33, 63, 64, 1 + g.IntN(64), 1 + g.IntN(64)}
	return widths[g.IntN(len(widths))]
}

// module describes a module with up to depth levels of children.
func (g *generator) module(depth int) (inputs, outputs []rtl.Signal) {
	for range 1 + g.IntN(3) {
		inputs = append(inputs, g.add(g.m.Input(g.name("in"), g.width())))
	}
	g.salt = g.m.Reg("salt", 64)
	g.m.Next(g.salt, g.salt.Mul(g.salt))
	var registers []rtl.Signal
	for range 1 + g.IntN(6) {
		registers = append(registers, g.add(g.register()))
	}
	awake := g.awake()
	for range 1 + g.IntN(5) {
		switch kind := g.IntN(7); {
		case kind == 0:
			g.memories(awake)
		case kind == 1:
			g.pipeline()
		case kind <= 3 && depth > 0:
			g.child(depth - 1)
		default:
			g.add(g.m.Let(g.name("w"), g.expr(g.width(), 3)))
		}
	}
	g.m.When(awake, func() {
		for i, r := range registers {
			g.statement(r, registers[:i+1], 2)
		}
	})
	for range 1 + g.IntN(3) {
		outputs = append(outputs, g.m.Output(g.name("out"), g.width()))
		g.m.Drive(outputs[len(outputs)-1], g.expr(outputs[len(outputs)-1].Width(), 2))
	}
	return inputs, outputs
}

func (g *generator) register() rtl.Signal {
	r := g.m.Reg(g.name("r"), g.width())
	if g.IntN(2) == 0 {
		return r.Reset(Value(g.Rand, r.Width()))
	}
	return r.Init(Value(g.Rand, r.Width()))
}

// awake is high always, or while a timer is at one value, or in its last stretch.
func (g *generator) awake() rtl.Signal {
	if g.IntN(2) == 0 {
		return rtl.Bool(true)
	}
	timer := g.add(g.m.Reg("timer", 3+g.IntN(6)).Reset(0))
	g.m.Next(timer, timer.Plus(1))
	if g.IntN(2) == 0 {
		return g.m.Let("awake", timer.Is(Value(g.Rand, timer.Width())))
	}
	return g.m.Let("awake", timer.Slice(timer.Width()-1, timer.Width()-3).Is(7))
}

func (g *generator) child(depth int) {
	inner := &generator{Rand: g.Rand, m: g.m.Child(g.name("part")), names: g.names}
	inputs, outputs := inner.module(depth)
	for _, in := range inputs {
		g.m.Drive(in, g.expr(in.Width(), 2))
	}
	g.signals = append(g.signals, outputs...)
}

// memories describes a few memories of one depth, which are read at the same addresses.
func (g *generator) memories(awake rtl.Signal) {
	depth := 2 + g.IntN(20)
	addrWidth := rtl.WidthFor(depth - 1)
	var addrs []rtl.Signal
	for range 1 + g.IntN(2) {
		addrs = append(addrs, g.m.Let(g.name("addr"), g.expr(addrWidth, 2)))
	}
	for range 1 + g.IntN(2) {
		width := g.width()
		words := make([]uint64, g.IntN(depth+1))
		for i := range words {
			words[i] = Value(g.Rand, width)
		}
		mem := g.m.Memory(g.name("mem"), width, depth).Init(words, nil)
		for _, addr := range addrs {
			enable := g.expr(1, 1).Or(rtl.Bool(g.IntN(2) == 0))
			if depth < 1<<addrWidth {
				enable = enable.And(addr.Lt(addr.Const(uint64(depth))))
			}
			g.add(mem.Read(g.name("word"), addr, enable))
		}
		for range g.IntN(3) {
			mem.Write(g.varying(addrWidth, 2), g.expr(width, 2), awake.And(g.expr(1, 1)))
		}
	}
}

// pipeline carries a value down a few stages, and beside it what is decoded from it.
func (g *generator) pipeline() {
	carried := []rtl.Signal{g.m.Let(g.name("w"), g.expr(2+g.IntN(5), 2))}
	for range 1 + g.IntN(3) {
		op, stage := carried[0], &generator{Rand: g.Rand, signals: carried, salt: g.salt}
		decoded := []rtl.Signal{op.Is(Value(g.Rand, op.Width()), Value(g.Rand, op.Width()), 2), stage.expr(g.width(), 2)}
		var next []rtl.Signal
		for _, s := range append(carried[:len(carried):len(carried)], decoded...) {
			next = append(next, g.add(g.m.Reg(g.name("stage"), s.Width())))
			g.m.Next(next[len(next)-1], s)
		}
		carried = next
	}
}

// statement assigns to r, and perhaps overrides earlier assignments to the registers, under random conditions.
func (g *generator) statement(r rtl.Signal, registers []rtl.Signal, depth int) {
	this := func() { g.statement(r, registers, depth-1) }
	other := func() { g.statement(registers[g.IntN(len(registers))], registers, depth-1) }
	switch kind := g.IntN(7); {
	case depth == 0 || kind < 3:
		g.m.Next(r, g.expr(r.Width(), g.IntN(4)))
	case kind == 3:
		g.m.When(g.varying(1, 2), this)
	case kind == 4:
		g.m.When(g.varying(1, 2), this).ElseWhen(g.varying(1, 2), other).Else(this)
	case kind == 5:
		g.m.Switch(g.signal(2)).Case(0, this).Case(3, other)
	default:
		g.m.Switch(g.signal(3)).Case(1, other).AnyOf([]uint64{2, 7}, this).Default(this)
	}
}

// varying is an expression that no tool can reduce to a constant. The builder
// and Verilator rightly object to a condition or a comparison that is one.
func (g *generator) varying(width, depth int) rtl.Signal {
	return g.expr(width, depth).Xor(g.salt.Low(width))
}

func (g *generator) varyingOr(constant rtl.Signal, width, depth int) rtl.Signal {
	if g.IntN(3) == 0 {
		return constant
	}
	return g.varying(width, depth)
}

// signal is some bits of a named signal, or all of it extended.
func (g *generator) signal(width int) rtl.Signal {
	s := g.signals[g.IntN(len(g.signals))]
	for try := 0; try < 3 && s.Width() != width; try++ {
		s = g.signals[g.IntN(len(g.signals))]
	}
	return g.resize(s, width)
}

func (g *generator) resize(s rtl.Signal, width int) rtl.Signal {
	switch {
	case s.Width() >= width:
		low := g.IntN(s.Width() - width + 1)
		return s.Slice(low+width-1, low)
	case g.IntN(2) == 0:
		return s.SignExtend(width)
	}
	return s.ZeroExtend(width)
}

// operand is a second argument, which may be a constant.
func (g *generator) operand(width, depth int) rtl.Signal {
	if g.IntN(4) == 0 {
		return rtl.Const(width, Value(g.Rand, width))
	}
	return g.expr(width, depth)
}

var (
	binaries    = []func(a, b rtl.Signal) rtl.Signal{and, or, xor, rtl.Signal.Add, rtl.Signal.Sub, rtl.Signal.Mul}
	comparisons = []func(a, b rtl.Signal) rtl.Signal{rtl.Signal.Eq, rtl.Signal.Ne, rtl.Signal.Lt, rtl.Signal.Ge}
	shifts      = []func(a, b rtl.Signal) rtl.Signal{rtl.Signal.Shl, rtl.Signal.Shr}
)

func and(a, b rtl.Signal) rtl.Signal { return a.And(b) }
func or(a, b rtl.Signal) rtl.Signal  { return a.Or(b) }
func xor(a, b rtl.Signal) rtl.Signal { return a.Xor(b) }

func (g *generator) expr(width, depth int) rtl.Signal {
	if depth == 0 {
		return g.signal(width)
	}
	depth--
	switch kind := g.IntN(10); {
	case kind == 0:
		return g.expr(width, depth).Not()
	case kind == 1:
		return g.resize(g.expr(g.width(), depth), width)
	case kind <= 3:
		return rtl.Mux(g.expr(1, depth), g.operand(width, depth), g.operand(width, depth))
	case kind == 4:
		return shifts[g.IntN(len(shifts))](g.expr(width, depth), g.varyingOr(rtl.Const(7, g.Uint64N(70)), g.width(), depth))
	case kind <= 6 && width == 1:
		width = g.width()
		second := g.varyingOr(rtl.Const(width, Value(g.Rand, width)), width, depth)
		return comparisons[g.IntN(len(comparisons))](g.varying(width, depth), second)
	case kind == 5:
		low := 1 + g.IntN(width-1)
		return rtl.Concat(g.operand(width-low, depth), g.operand(low, depth))
	}
	return binaries[g.IntN(len(binaries))](g.expr(width, depth), g.operand(width, depth))
}
