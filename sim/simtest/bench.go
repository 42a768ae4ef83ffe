// Package simtest tests hardware: Wave and Compact against a timing diagram,
// and Bench by hand. Each runs both simulation engines and fails if they differ.
package simtest

import (
	"strings"
	"testing"

	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// Bench is a design under test, at power-on with every input low, rst too.
// Nets are named by their path below the top module, such as "core.head".
type Bench struct {
	t                   testing.TB
	netlist             *rtl.Netlist
	nets                map[string]rtl.Net
	evaluator, compiled engine.Engine
	cycle               int
}

// New builds a design, and fails the test if that cannot be done.
func New(t testing.TB, build func(m *rtl.Module)) *Bench {
	t.Helper()
	design, err := rtl.Build(build)
	if err != nil {
		t.Fatalf("%v", err)
	}
	b := &Bench{t: t, netlist: design.Netlist(), nets: map[string]rtl.Net{}}
	for _, net := range b.netlist.Nets {
		b.nets[net.Path] = net
	}
	b.evaluator, b.compiled = b.start(engine.NewEvaluator), b.start(engine.NewCompiled)
	return b
}

func (b *Bench) start(constructor func(*rtl.Netlist, engine.Options) (engine.Engine, error)) engine.Engine {
	b.t.Helper()
	e, err := constructor(b.netlist, engine.Options{})
	if err != nil {
		b.t.Fatalf("%v", err)
	}
	b.t.Cleanup(e.Close)
	return e
}

func (b *Bench) net(path string) rtl.Net {
	b.t.Helper()
	net, ok := b.nets[path]
	if !ok {
		var top []string
		for _, net := range b.netlist.Nets {
			if net.Scope == 0 {
				top = append(top, net.Path)
			}
		}
		b.t.Fatalf("the design has no net %s; its top module has %s", path, strings.Join(top, ", "))
	}
	return net
}

func isTopInput(net rtl.Net) bool { return net.Scope == 0 && net.Kind == rtl.KindInput }

func fits(v uint64, width int) bool { return v>>width == 0 }

// Set holds an input of the top module at v, or overwrites a register.
func (b *Bench) Set(path string, v uint64) {
	b.t.Helper()
	id := b.net(path).Node
	switch node := b.netlist.Nodes[id]; {
	case !fits(v, node.Width):
		b.t.Fatalf("%#x does not fit in the %d bits of %s", v, node.Width, path)
	case node.Op == rtl.OpInput:
		b.evaluator.Set(id, v)
		b.compiled.Set(id, v)
	case node.Op == rtl.OpReg:
		b.evaluator.SetRegister(id, v)
		b.compiled.SetRegister(id, v)
	default:
		b.t.Fatalf("%s is driven by the design; only inputs and registers can be set", path)
	}
}

// Get returns the settled value of any net.
func (b *Bench) Get(path string) uint64 {
	b.t.Helper()
	id := b.net(path).Node
	return b.agreed(path, b.evaluator.Get(id), b.compiled.Get(id))
}

func (b *Bench) agreed(what string, evaluated, compiled uint64) uint64 {
	b.t.Helper()
	if evaluated != compiled {
		b.t.Fatalf("the engines disagree on %s in cycle %d: %#x evaluated, %#x compiled", what, b.cycle, evaluated, compiled)
	}
	return evaluated
}

// Step runs n rising edges.
func (b *Bench) Step(n int) {
	b.t.Helper()
	if n < 0 {
		b.t.Fatalf("cannot step %d cycles", n)
	}
	b.evaluator.Run(uint64(n))
	b.compiled.Run(uint64(n))
	b.cycle += n
}

// StepUntil steps until a net is v, and returns the edges that took. It fails the test after limit of them.
func (b *Bench) StepUntil(path string, v uint64, limit int) (edges int) {
	b.t.Helper()
	for ; b.Get(path) != v; edges++ {
		if edges >= limit {
			b.t.Fatalf("%s did not become %#x in %d cycles; it is %#x", path, v, limit, b.Get(path))
		}
		b.Step(1)
	}
	return edges
}

// Cycle is the number of edges run so far.
func (b *Bench) Cycle() int { return b.cycle }

func (b *Bench) memory(path string, addr uint64) int {
	b.t.Helper()
	ram, ok := b.netlist.FindRAM(path)
	if !ok {
		b.t.Fatalf("the design has no memory %s", path)
	}
	if depth := b.netlist.RAMs[ram].Depth; addr >= uint64(depth) {
		b.t.Fatalf("%s has %d words, so no address %d", path, depth, addr)
	}
	return ram
}

// ReadRAM returns a word of the memory with that path.
func (b *Bench) ReadRAM(path string, addr uint64) uint64 {
	b.t.Helper()
	ram := b.memory(path, addr)
	return b.agreed(path, b.evaluator.ReadRAM(ram, addr), b.compiled.ReadRAM(ram, addr))
}

// WriteRAM overwrites a word of the memory with that path.
func (b *Bench) WriteRAM(path string, addr, v uint64) {
	b.t.Helper()
	ram := b.memory(path, addr)
	if width := b.netlist.RAMs[ram].Width; !fits(v, width) {
		b.t.Fatalf("%#x does not fit in the %d bits of %s", v, width, path)
	}
	b.evaluator.WriteRAM(ram, addr, v)
	b.compiled.WriteRAM(ram, addr, v)
}
