package compile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/rtl"
	"bfcpu/sim/engine"
	"bfcpu/sim/engine/internal/compile"
	"bfcpu/sim/engine/internal/state"
)

// plan samples edges 8 to 71 of a design whose inputs stay low, and describes the kernel for them.
func plan(t *testing.T, minGain float64, build func(m *rtl.Module)) string {
	t.Helper()
	design, err := rtl.Build(build)
	require.NoError(t, err)
	n := design.Netlist()
	e, err := engine.NewEvaluator(n, engine.Options{})
	require.NoError(t, err)
	defer e.Close()
	s, err := state.New(n, nil, nil)
	require.NoError(t, err)

	var samples []compile.Sample
	for e.Run(8); len(samples) < 64; e.Run(1) {
		for _, r := range n.Registers {
			s.Set(r.Node, e.Get(r.Node))
		}
		samples = append(samples, compile.TakeSample(n, s, e.Get))
	}
	return compile.Specialise(n, s, samples, minGain, 0.01).Describe()
}

func lines(text string) string { return strings.ReplaceAll(text[1:], "\t", "") + "\n" }

const noBranches = 1

func TestIdleModuleCostsOneTest(t *testing.T) {
	assert.Equal(t, lines(`
		refuse if busy
		refuse if rst
		stop if (count == 200)
		count = (count + 1)`),
		plan(t, noBranches, func(m *rtl.Module) {
			count, busy, sum := m.Reg("count", 8).Reset(0), m.Reg("busy", 1), m.Expose(m.Reg("sum", 8))
			m.Next(count, count.Plus(1))
			m.When(busy, func() {
				m.Next(sum, sum.Add(count.Mul(count)))
				m.Next(busy, sum.Top())
			}).ElseWhen(count.Is(200), func() { m.Set(busy, 1) })
		}))
}

func TestPipelineCarriesOnlyTheAddress(t *testing.T) {
	assert.Equal(t, lines(`
		refuse if ~(word == rom[fetched])
		refuse if ~(jumps == (10 >> rom[decoded][1:0])[0:0])
		stride = ~stride
		pc = (stride + pc)
		fetched = pc
		decoded = fetched
		at the end word = rom[fetched]
		at the end jumps = (10 >> rom[decoded][1:0])[0:0]`),
		plan(t, noBranches, func(m *rtl.Module) {
			stride := m.Reg("stride", 2)
			pc, fetched, decoded := m.Reg("pc", 2), m.Reg("fetched", 2), m.Expose(m.Reg("decoded", 2))
			m.Next(stride, stride.Not())
			m.Next(pc, pc.Add(stride))
			m.Next(fetched, pc)
			m.Next(decoded, fetched)
			word := m.Memory("rom", 8, 4).Init([]uint64{9, 8, 7, 6}, nil).Read("word", pc, rtl.Bool(true))
			m.Next(m.Expose(m.Reg("jumps", 1)), word.Low(2).Is(1, 3))
		}))
}

func TestSharedEnableBecomesABranch(t *testing.T) {
	assert.Equal(t, lines(`
		if (count[2:0] == 0)
		  count = (count + 1)
		  a = (a + b)
		  b = (count ^ (a * b))
		else
		  count = (count + 1)`),
		plan(t, 0.01, func(m *rtl.Module) {
			count, a, b := m.Reg("count", 8), m.Expose(m.Reg("a", 8)), m.Reg("b", 8).Init(1)
			m.Next(count, count.Plus(1))
			m.When(count.Low(3).IsZero(), func() {
				m.Next(a, a.Add(b))
				m.Next(b, a.Mul(b).Xor(count))
			})
		}))
}

// The test for count == limit lies on a loop through limit, so it seems to have no influence. Yet it decides fires, which has much.
func TestSpeculatedGateIsCheckedHoweverLittleItsDeciderSteers(t *testing.T) {
	assert.Regexp(t, `stop if \((count == limit|limit == count)\)`,
		plan(t, noBranches, func(m *rtl.Module) {
			armed, limit, count := m.Reg("armed", 1).Init(1), m.Reg("limit", 8).Init(200), m.Reg("count", 8)
			fires := armed.And(count.Eq(limit))
			m.Next(count, count.Plus(1))
			m.NextIf(fires, armed, count.Top())
			m.NextIf(fires, limit, count.Not())
			for i := range 40 {
				sum := m.Expose(m.Reg(fmt.Sprint("sum", i), 8))
				m.Next(sum, rtl.Mux(fires, count, sum.Mul(count).Plus(1)))
			}
		}))
}
