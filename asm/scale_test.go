package asm_test

import (
	"flag"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/machine"
)

var megabytes = flag.Int("megabytes", 2, "size of the sources in BenchmarkAssemble")

// shapes make sources of about n bytes. Each aims at a place where a pass could
// take more than linear time.
var shapes = []struct {
	name string
	make func(n int) string
}{
	{"random", randomSource},
	{"text", repeated("", "++++++++[>+++++++++<-]>+++.[-]<", "")},
	{"copies", repeated(",>,<", "[->+>+<<]>>[-<<+>>]<", "")},
	{"one region", repeated("", "+>", "")},
	{"output", repeated("", ".", "")},
	{"scans", repeated(",", "[>]<", "")},
	{"divisions", repeated("", ",>,<[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]", "")},
	{"carries", repeated(",[>,]", ",[->>[>>]>+<<<[<<]]>[[>>]+[<<]>>-]", "")},
	{"long carries", repeated(",[>,]", ",[-"+strings.Repeat(">>>+>[>>]", 8)+">+<"+strings.Repeat("<<[<<]<<", 8)+"]", "")},
	{"long marks", repeated(",[>,]", ",[->>[>>>]"+strings.Repeat(">", 49)+"+<[<]<<<[<<<]>]", "")},
	{"one move", repeated("", ">", "+")},
	{"counted nest", nested(",", "[->+>", "<<]")},
	{"carry nest", nested(",[>,],", "[->[>]>+<<[<]", "]")},
	{"branch nest", nested(",", "[-", "]")},
	{"bare nest", nested(",", "[", "]")},
	{"printing nest", nested(",", "[.", "]")},
	{"varying nest", nested("+", "[>[-]+>[-]+<<.", ">+>+<<,]")},
}

func repeated(first, unit, last string) func(int) string {
	return func(n int) string { return first + strings.Repeat(unit, (n-len(first+last))/len(unit)) + last }
}

func nested(first, down, up string) func(int) string {
	return func(n int) string {
		levels := (n - 64) / len(down+up)
		nests := (levels + source.MaxDepth - 3) / (source.MaxDepth - 2)
		return strings.Repeat(first+strings.Repeat(down, levels/nests)+strings.Repeat(up, levels/nests), nests)
	}
}

func randomSource(n int) string {
	r := rand.New(rand.NewPCG(1, 3))
	var code []byte
	for {
		piece := bfgen.Program(r, machine.Spec{CellBits: 8, TapeCells: 16})
		if len(code)+len(piece) > n {
			return string(code)
		}
		code = append(code, piece...)
	}
}

func BenchmarkAssemble(b *testing.B) {
	for _, shape := range shapes {
		b.Run(shape.name, func(b *testing.B) {
			src := parse(b, shape.make(*megabytes<<20))
			b.SetBytes(int64(len(src.Code)))
			b.ReportAllocs()
			for b.Loop() {
				assemble(b, src, machine.Default(), 2)
			}
		})
	}
}

// allocated is the bytes that -O2 asks for, whether or not it keeps them.
func allocated(t *testing.T, code string, spec machine.Spec) float64 {
	t.Helper()
	src := parse(t, code)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	assemble(t, src, spec, 2)
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

func TestMemoryGrowsInProportion(t *testing.T) {
	const size, times = 1 << 14, 16
	for spec, bytesEach := range map[machine.Spec]float64{machine.Default(): 500, wide(machine.Default()): 600} {
		for _, shape := range shapes {
			small, large := allocated(t, shape.make(size), spec), allocated(t, shape.make(times*size), spec)
			t.Logf("%-6v %-14s %4.0f and %4.0f bytes for each of the source", spec.CPU, shape.name, small/size, large/(times*size))
			assert.Less(t, large, 1.5*times*small, "%s on %v", shape.name, spec.CPU)
			assert.Less(t, large, bytesEach*times*size, "%s on %v", shape.name, spec.CPU)
		}
	}
}

func TestNestingAMillionDeep(t *testing.T) {
	const depth = 1_000_000
	src := parse(t, ","+strings.Repeat("[>+", depth)+"."+strings.Repeat("<[-]]", depth-1)+"<-]>.")
	spec := machine.Spec{CellBits: 8, TapeCells: 2 * depth}
	for level := range 3 {
		m := run(t, assemble(t, src, spec, level), spec, []byte{1}, 20*depth)
		require.Equal(t, model.Halted, m.Status)
		assert.Equal(t, []byte{1, 0}, m.Output)
	}
}

func TestAProgramPastTheLimitIsRefusedBeforeMemoryIsSpent(t *testing.T) {
	src := parse(t, strings.Repeat("+.", 5<<20))
	for level := range 3 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := asm.Assemble(src, wide(machine.Default()), level)
		runtime.ReadMemStats(&after)
		require.ErrorContains(t, err, "more than the limit of 25000000 instructions")
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
	}
}

func TestLoopsThatFoldAwayNeedNoPadding(t *testing.T) {
	p, err := asm.Assemble(parse(t, strings.Repeat("[-]", 2_400_000)), wide(machine.Default()), 2)
	require.NoError(t, err)
	assert.Less(t, len(p.Words), 16)
}

// Each factor is the inverse of 3, which in 64 bits takes 32 instructions.
func TestAProgramThatGrowsPastTheLimitIsRefused(t *testing.T) {
	loop := ",[---" + strings.Repeat(">+", 60) + strings.Repeat("<", 60) + "]"
	_, err := asm.Assemble(parse(t, strings.Repeat(loop, 18_000)), machine.Spec{CellBits: 64, TapeCells: 64}, 2)
	require.ErrorContains(t, err, "more than the limit")
}

func TestBundlesAreHeldOnlyOnce(t *testing.T) {
	const commands = 1 << 16
	assert.Less(t, allocated(t, strings.Repeat("+.", commands/2), wide(machine.Default())), 250.0*commands)
}
