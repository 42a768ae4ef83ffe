package simtest_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"

	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

// counter adds by to count while step is high, and logs each count in a memory.
func counter(m *rtl.Module) {
	step, by := m.Input("step", 1), m.Input("by", 8)
	count := m.Expose(m.Reg("count", 8).Reset(0))
	m.NextIf(step, count, count.Add(by))
	m.Expose(m.Let("odd", count.Bit(0)))
	phase := m.Expose(m.Reg("phase", 1).Enum("phase", "rest", "add"))
	m.Next(phase, step)
	log := m.Memory("log", 8, 4)
	log.Write(count.Low(2), count, step)
	m.Expose(log.Read("first", rtl.Const(2, 1), step))
}

// recorder keeps a failure for the test to look at.
type recorder struct {
	testing.TB
	message string
}

func (r *recorder) Errorf(format string, args ...any) { r.message += fmt.Sprintf(format, args...) }

func (r *recorder) Fatalf(format string, args ...any) {
	r.Errorf(format, args...)
	runtime.Goexit()
}

func failure(t *testing.T, test func(t testing.TB)) string {
	t.Helper()
	r := &recorder{TB: t}
	done := make(chan struct{})
	go func() {
		defer close(done)
		test(r)
	}()
	<-done
	return r.message
}

func TestWaveDrivesInputsAndComparesTheRest(t *testing.T) {
	simtest.Wave(t, counter, `
		rst    _______________---___
		step   ___------___---______ # A comment.
		by     .. 01 10 .. 02 .. ..
		count  00 00 01 11 11 13 00
		odd    ______---------...___`)
}

func TestWaveColumnsFollowTheValues(t *testing.T) {
	simtest.Wave(t, counter, `
		phase  rest rest add add rest
		step   _____---------________`)
}

func TestWaveOfLinesHasThreeCharactersACycle(t *testing.T) {
	simtest.Wave(t, counter, `
		step   ---______
		phase  ___---___`)
}

func TestCompactHoldsValues(t *testing.T) {
	simtest.Compact(t, counter, `
		step   _-___-____
		by      21  3 ..
		count  0 21  24
		odd    __----____`)
}

func TestFailureShowsBothWaveforms(t *testing.T) {
	assert.Equal(t, `count is 02 in cycle 2, and should be 03
want:
  step   ------___
  by     01 01 00
  count  .. 01 03
               ^
got:
  step   ------___
  by     01 01 00
  count  00 01 02
               ^
`, failure(t, func(t testing.TB) {
		simtest.Wave(t, counter, `
			step   ------___
			by     01 01 00
			count  .. 01 03`)
	}))
	assert.Equal(t, `odd is 1 in cycle 3, and should be 0
want:
  step  __-___
  by    1
  odd   ______
           ^
got:
  step  __-___
  by    01
  odd   ___---
           ^
`, failure(t, func(t testing.TB) { simtest.Compact(t, counter, "step __-___\nby   1\nodd  ______") }))
}

func TestBadDiagramsAreRefused(t *testing.T) {
	for diagram, want := range map[string]string{
		"":                          "it has no rows",
		"odd":                       "row odd is empty",
		"step ___---":               "it compares nothing",
		"odd ......":                "it compares nothing",
		"even ___":                  "no net even; its top module has",
		"odd _-_-_-":                "changes in the middle of cycle 0",
		"count ___":                 "is a line, but the net has 8 bits",
		"count 00 100":              `"100" in row count is neither 8 bits`,
		"phase rest work":           `nor one of the labels ["rest" "add"]`,
		"count 00 00\nby    00":     "row by has 1 values for 2 cycles",
		"count 00 00\nodd   ___":    "row odd does not line up",
		"count 00 00\nodd    _____": "row odd does not line up",
		"step ___\nodd  ______":     "row odd does not line up",
	} {
		assert.Contains(t, failure(t, func(t testing.TB) { simtest.Wave(t, counter, diagram) }), want, diagram)
	}
	assert.Contains(t, failure(t, func(t testing.TB) { simtest.Compact(t, counter, "odd   __\ncount 0 1") }), "outside the diagram")
}

func TestBench(t *testing.T) {
	b := simtest.New(t, counter)
	b.Set("step", 1)
	b.Set("by", 3)
	b.Step(4)
	assert.EqualValues(t, 12, b.Get("count"))
	assert.EqualValues(t, 9, b.ReadRAM("log", 1))
	assert.Equal(t, 2, b.StepUntil("count", 18, 10))
	assert.Equal(t, 6, b.Cycle())
	b.Set("count", 0x40)
	b.WriteRAM("log", 1, 0x55)
	b.Wave(`
		count  40 43
		first  .. 55`)
}

func TestBenchRefusesMistakes(t *testing.T) {
	for want, misuse := range map[string]func(b *simtest.Bench){
		"odd is driven by the design":           func(b *simtest.Bench) { b.Set("odd", 1) },
		"0x2 does not fit in the 1 bits":        func(b *simtest.Bench) { b.Set("step", 2) },
		"count did not become 0x1 in 5 cycles":  func(b *simtest.Bench) { b.StepUntil("count", 1, 5) },
		"log has 4 words, so no address 4":      func(b *simtest.Bench) { b.ReadRAM("log", 4) },
		"the design has no memory tape":         func(b *simtest.Bench) { b.WriteRAM("tape", 0, 0) },
		"0x100 does not fit in the 8 bits of l": func(b *simtest.Bench) { b.WriteRAM("log", 0, 256) },
	} {
		assert.Contains(t, failure(t, func(t testing.TB) { misuse(simtest.New(t, counter)) }), want)
	}
}
