package engine_test

import (
	"math"
	"math/bits"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/rtl"
	"bfcpu/sim/engine"
	"bfcpu/sim/internal/wasm"
)

type constructor func(*rtl.Netlist, engine.Options) (engine.Engine, error)

var constructors = map[string]constructor{"evaluator": engine.NewEvaluator, "compiled": engine.NewCompiled}

func onBoth(t *testing.T, n *rtl.Netlist, opt engine.Options, test func(t *testing.T, e engine.Engine)) {
	t.Helper()
	for name, newEngine := range constructors {
		t.Run(name, func(t *testing.T) { test(t, start(t, newEngine, n, opt)) })
	}
}

func start(t testing.TB, newEngine constructor, n *rtl.Netlist, opt engine.Options) engine.Engine {
	t.Helper()
	e, err := newEngine(n, opt)
	require.NoError(t, err)
	t.Cleanup(e.Close)
	return e
}

// logger counts while step is high, and writes each count to a memory at the count's low bits.
type logger struct {
	*rtl.Netlist
	step, count, third rtl.NodeID
}

func newLogger(t testing.TB, width, depth int) logger {
	t.Helper()
	design, err := rtl.Build(func(m *rtl.Module) {
		step, count := m.Input("step", 1), m.Reg("count", 64).Init(1)
		m.NextIf(step, count, count.Plus(1))
		m.Expose(m.Let("third", count.Bit(3)))
		log := m.Memory("log", width, depth).Init([]uint64{7}, nil)
		log.Write(count.Low(log.AddrWidth()), count.Low(width), step)
		m.Expose(log.Read("word", count.Low(log.AddrWidth()), step))
	})
	require.NoError(t, err)
	node := func(path string) rtl.NodeID {
		net, ok := design.Netlist().Find(path)
		require.True(t, ok, path)
		return net.Node
	}
	return logger{design.Netlist(), node("step"), node("count"), node("third")}
}

func TestRunStopsAfterTheEdgeThatChangesAWatch(t *testing.T) {
	l := newLogger(t, 8, 16)
	onBoth(t, l.Netlist, engine.Options{Watch: []rtl.NodeID{l.third, l.step}}, func(t *testing.T, e engine.Engine) {
		assert.EqualValues(t, 100, e.Run(100))
		e.Set(l.step, 1)
		assert.EqualValues(t, 0, e.Run(0))
		assert.EqualValues(t, 7, e.Run(math.MaxUint64))
		assert.EqualValues(t, 8, e.Get(l.count))
		assert.EqualValues(t, 8, e.Run(8))
		assert.EqualValues(t, 0, e.Get(l.third))
	})
}

func TestTalliesCountByIndex(t *testing.T) {
	l := newLogger(t, 8, 16)
	opt := engine.Options{Tallies: []engine.Tally{{When: l.third, Index: -1, Size: 1}, {When: l.step, Index: l.count, Size: 3}}}
	onBoth(t, l.Netlist, opt, func(t *testing.T, e engine.Engine) {
		e.Run(5)
		e.Set(l.step, 1)
		e.Run(20)
		assert.Equal(t, []uint64{8}, e.Tally(0))
		assert.Equal(t, []uint64{0, 1, 1}, e.Tally(1))
	})
}

func TestStillSeesRegistersAndRAMs(t *testing.T) {
	design, err := rtl.Build(func(m *rtl.Module) {
		in := m.Input("in", 8)
		m.Next(m.Expose(m.Reg("low", 1)), in.Bit(0))
		mem := m.Memory("mem", 8, 2)
		mem.Write(rtl.Const(1, 0), in.Not(), rtl.Bool(true)) // The next write always overwrites this.
		mem.Write(rtl.Const(1, 0), in, rtl.Bool(true))
		m.Expose(mem.Read("other", rtl.Const(1, 1), rtl.Bool(true)))
	})
	require.NoError(t, err)
	in, _ := design.Netlist().Find("in")
	onBoth(t, design.Netlist(), engine.Options{}, func(t *testing.T, e engine.Engine) {
		assert.True(t, e.Still())
		e.Set(in.Node, 2)
		assert.False(t, e.Still(), "the RAM would change")
		e.Run(1)
		assert.True(t, e.Still())
		e.Set(in.Node, 3)
		e.WriteRAM(0, 0, 3)
		assert.False(t, e.Still(), "the register would change")
	})
}

func TestSnapshotsPassBetweenEngines(t *testing.T) {
	l := newLogger(t, 8, 16)
	steps := engine.Tally{When: l.step, Size: 1}
	first := start(t, engine.NewCompiled, l.Netlist, engine.Options{Tallies: []engine.Tally{steps}})
	first.Set(l.step, 1)
	first.Run(5)
	saved := first.Snapshot()
	first.Run(50)
	first.Close()

	p := engine.NewProbes(l.Netlist)
	hit := p.And(l.step, p.Or(p.Is(l.count, 9), p.Is(l.third, 2)))
	opt := engine.Options{Watch: []rtl.NodeID{hit}, Tallies: []engine.Tally{{When: p.Not(hit), Size: 1}, steps}}
	onBoth(t, p.Netlist(), opt, func(t *testing.T, e engine.Engine) {
		e.Run(3)
		e.WriteRAM(0, 12, 1)
		e.Restore(saved)
		assert.EqualValues(t, 3, e.Run(100))
		words := make([]uint64, 13)
		e.ReadWords(0, 0, words)
		assert.Equal(t, []uint64{7, 1, 2, 3, 4, 5, 6, 7, 8, 0, 0, 0, 0}, words)
		assert.Equal(t, [][]uint64{{3}, {8}}, [][]uint64{e.Tally(0), e.Tally(1)})
	})
}

// Under js all engines share Go's memory, which grows under them.
func TestLiveEnginesKeepApart(t *testing.T) {
	var loggers []logger
	var engines []engine.Engine
	for i := range 4 {
		l := newLogger(t, 8, 16<<(7*i))
		loggers, engines = append(loggers, l), append(engines, start(t, engine.NewCompiled, l.Netlist, engine.Options{}))
		engines[i].Set(l.step, 1)
		for _, e := range engines {
			e.Run(3)
		}
		runtime.GC()
	}
	for i, e := range engines {
		edges := uint64(3 * (len(engines) - i))
		assert.Equal(t, []uint64{edges + 1, edges, 0}, []uint64{e.Get(loggers[i].count), e.ReadRAM(0, edges), e.ReadRAM(0, edges+1)})
	}
}

func TestSnapshotSurvivesAProbeThatChangesTheLayout(t *testing.T) {
	n := &rtl.Netlist{RAMs: []rtl.RAM{{Width: 8, Depth: 4}, {Width: 64, Depth: 4}}}
	plain := start(t, engine.NewEvaluator, n, engine.Options{})
	plain.WriteRAM(0, 3, 0x42)
	p := engine.NewProbes(n)
	addr := p.Const(2, 3)
	word := p.Add(rtl.Node{Op: rtl.OpRead, Width: 8, Args: [3]rtl.NodeID{addr}})
	p.Add(rtl.Node{Op: rtl.OpRead, Width: 64, Value: 1, Args: [3]rtl.NodeID{addr}})
	onBoth(t, p.Netlist(), engine.Options{}, func(t *testing.T, e engine.Engine) {
		e.Restore(plain.Snapshot())
		assert.EqualValues(t, 0x42, e.Get(word))
	})
}

func TestResetReturnsToPowerOn(t *testing.T) {
	l := newLogger(t, 8, 16)
	onBoth(t, l.Netlist, engine.Options{Tallies: []engine.Tally{{When: l.step, Size: 1}}}, func(t *testing.T, e engine.Engine) {
		e.Set(l.step, 1)
		e.Run(40)
		e.Reset()
		assert.Equal(t, []uint64{0, 1, 7, 0, 0}, []uint64{e.Get(l.step), e.Get(l.count), e.ReadRAM(0, 0), e.ReadRAM(0, 1), e.Tally(0)[0]})
	})
}

// hugeDepth is that of the largest memory of 64-bit words. Except under js, its
// last words lie above 2 GB, where a signed address would go wrong.
var hugeDepth = uint64(1) << (bits.Len64(wasm.MaxMemory/8-1) - 1)

func TestHugeMemoryCostsOnlyWhatIsUsed(t *testing.T) {
	depth := hugeDepth
	l := newLogger(t, 64, int(depth))
	onBoth(t, l.Netlist, engine.Options{}, func(t *testing.T, e engine.Engine) {
		empty := e.Snapshot()
		e.SetRegister(l.count, depth-3)
		e.Set(l.step, 1)
		e.Run(3)
		saved := e.Snapshot()
		assert.Less(t, saved.Bytes(), 100_000)
		low, high := e.Extent(0)
		assert.Equal(t, []uint64{0, depth}, []uint64{low, high})

		e.Restore(empty)
		assert.Zero(t, e.ReadRAM(0, depth-1))
		_, high = e.Extent(0)
		assert.Less(t, high, uint64(10_000))

		e.Restore(saved)
		words := []uint64{9, 9, 9, 9, 9}
		e.ReadWords(0, depth-4, words)
		assert.Equal(t, []uint64{0, depth - 3, depth - 2, depth - 1, 0}, words)
		e.SetRegister(l.count, depth-1)
		e.Run(1)
		word, _ := l.Find("word")
		assert.EqualValues(t, depth-1, e.Get(word.Node))
	})
}

func TestConstantAddressAbove2GB(t *testing.T) {
	last := hugeDepth - 1
	p := engine.NewProbes(&rtl.Netlist{RAMs: []rtl.RAM{{Width: 64, Depth: int(hugeDepth)}}})
	word := p.Add(rtl.Node{Op: rtl.OpRead, Width: 64, Args: [3]rtl.NodeID{p.Const(bits.Len64(last), last)}})
	copied := p.Register(64, 0, func(rtl.NodeID) rtl.NodeID { return word })
	onBoth(t, p.Netlist(), engine.Options{}, func(t *testing.T, e engine.Engine) {
		e.WriteRAM(0, last, 42)
		e.Run(1)
		assert.EqualValues(t, 42, e.Get(copied))
	})
}

func TestWhatCannotRunIsRefused(t *testing.T) {
	l := newLogger(t, 8, 16)
	with := func(node rtl.Node) *rtl.Netlist {
		p := engine.NewProbes(l.Netlist)
		p.Add(node)
		return p.Netlist()
	}
	for want, bad := range map[string]struct {
		n   *rtl.Netlist
		opt engine.Options
	}{
		"need 8192 MB, and the simulator holds at most": {n: &rtl.Netlist{RAMs: []rtl.RAM{{Width: 64, Depth: 1 << 30}}}},
		"the simulator holds at most":                   {l.Netlist, engine.Options{Tallies: []engine.Tally{{When: l.step, Size: math.MaxInt}}}},
		"memory m cannot be 0 words":                    {n: &rtl.Netlist{RAMs: []rtl.RAM{{Path: "m", Width: 8}}}},
		"is 65 bits wide":                               {n: with(rtl.Node{Width: 65})},
		"does not come after its arguments":             {n: with(rtl.Node{Op: rtl.OpNot, Width: 1, Args: [3]rtl.NodeID{999}})},
		"does not fit its arguments":                    {n: with(rtl.Node{Op: rtl.OpAnd, Width: 1, Args: [3]rtl.NodeID{l.step, l.count}})},
		"cannot watch node 999":                         {l.Netlist, engine.Options{Watch: []rtl.NodeID{999}}},
		"tally 0 needs a When of one bit":               {l.Netlist, engine.Options{Tallies: []engine.Tally{{When: l.count, Size: 1}}}},
	} {
		for name, newEngine := range constructors {
			_, err := newEngine(bad.n, bad.opt)
			assert.ErrorContains(t, err, want, name)
		}
	}
}

func TestSettingTheWrongKindOfNodePanics(t *testing.T) {
	l := newLogger(t, 8, 16)
	onBoth(t, l.Netlist, engine.Options{}, func(t *testing.T, e engine.Engine) {
		assert.Panics(t, func() { e.Set(l.count, 1) })
		assert.Panics(t, func() { e.SetRegister(l.third, 1) })
	})
}

// wazero 1.12 turns a comparison of zero with an And into a test, which is right only for equality.
func TestZeroBelowAMaskedValue(t *testing.T) {
	p := engine.NewProbes(&rtl.Netlist{})
	in := p.Input(8)
	count := p.Register(8, 0, func(r rtl.NodeID) rtl.NodeID {
		return p.Add(rtl.Node{Op: rtl.OpAdd, Width: 8, Args: [3]rtl.NodeID{r, in}})
	})
	low := p.Add(rtl.Node{Op: rtl.OpSlice, Width: 2, Args: [3]rtl.NodeID{count}})
	positive := p.Add(rtl.Node{Op: rtl.OpLt, Width: 1, Args: [3]rtl.NodeID{p.Const(2, 0), low}})
	opt := engine.Options{Tallies: []engine.Tally{{When: positive, Index: p.Const(1, 0), Size: 2}}}
	onBoth(t, p.Netlist(), opt, func(t *testing.T, e engine.Engine) {
		e.Set(in, 1)
		e.Run(8)
		assert.Equal(t, []uint64{6, 0}, e.Tally(0))
	})
}
