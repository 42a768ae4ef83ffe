package asm_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/sim/ref"
)

var (
	programs = flag.Int("programs", 5000, "random programs from each generator to compare with the reference interpreter")
	seed     = flag.Uint64("seed", 1, "seed of the random programs")
)

func parse(t testing.TB, code string) *source.Program {
	t.Helper()
	src, err := source.Parse("test.b", []byte(code), source.Options{Wipe: true})
	require.NoError(t, err)
	return src
}

func assemble(t testing.TB, src *source.Program, spec machine.Spec, level int) *asm.Program {
	t.Helper()
	p, err := asm.Assemble(src, spec, level)
	require.NoError(t, err)
	return p
}

func run(t testing.TB, p *asm.Program, spec machine.Spec, input []byte, limit uint64) *model.Machine {
	t.Helper()
	m, err := model.New(p.Words, spec, input)
	require.NoError(t, err)
	m.Run(limit)
	return m
}

func disassemble(p *asm.Program) string {
	words := make([]string, len(p.Words))
	for pc := range words {
		words[pc] = p.Disassemble(pc)
	}
	return strings.Join(words, "; ")
}

func TestWords(t *testing.T) {
	right, left := func(n int) string { return strings.Repeat(">", n) }, func(n int) string { return strings.Repeat("<", n) }
	for _, e := range []struct {
		level        int
		source, want string
	}{
		{0, "", "halt"},
		{0, "+[>-]<.,!", "add 1; test [; >1 move; add -1; test ]; <1 move; out; in; wipe; halt"},
		{1, "++[>>-]<.>", "add 2 [; >2 add -1 ]; <1 out; >1 halt"},
		{1, ",[[-]]+-", "in; test [; test [; add -1 ]; test ]; test; halt"},
		{1, right(127) + "+" + left(128) + "+", ">127 add 1; <128 add 1; halt"},
		{1, right(128) + "+" + left(129), ">127 move; >1 add 1; <128 move; <1 halt"},
		{1, right(300) + "!>.", "wipe; >1 out; halt"},
		{2, "+[>>>>>>>>>,]", "set 1 [; >9 in; test ]; halt"},
		{2, ",>,<[->+++++++<]", "in; >1 in; <1 take 0; >1 mac 8; mac -1; <1 halt"},
		{2, ",[->--<]", "in; take 0; >1 mac -2; <1 halt"},
		{2, ",[[,]>,[.-]]", "in; test [; in; test ); >1 in; test [; out; add -1 ]}; halt"},
		{2, ",[.[-]]", "in; test [; out; set 0 }; halt"},
		{2, ">,[>,]<[<]", ">1 in; test [; >1 in; test ]; back; <1 halt"},
		{2, ",[-[-[-[-[.-]]]]]", "in; test [; add -1 [; add -1 [; add -1 [; add -1 [; out; add -1 ]}}; move }}; halt"},
	} {
		p := assemble(t, parse(t, e.source), machine.Default(), e.level)
		assert.Equal(t, e.want, disassemble(p), "-O%d of %s", e.level, e.source)
	}
}

func TestRingTakesTheShortWayRound(t *testing.T) {
	ring := machine.Spec{CellBits: 8, TapeCells: 5, Bounds: machine.BoundsWrap}
	assert.Equal(t, "add 2; <1 out; halt", disassemble(assemble(t, parse(t, "+>>>>>+>>>>."), ring, 1)))
	ring.TapeCells = 1
	assert.Equal(t, "move; add 1; halt", disassemble(assemble(t, parse(t, ">+"), ring, 0)))
}

func TestBadArgumentsAreRefused(t *testing.T) {
	_, err := asm.Assemble(parse(t, "+"), machine.Default(), 3)
	require.EqualError(t, err, "-O is 3, but the levels are 0, 1 and 2")
	_, err = asm.Assemble(parse(t, "+"), machine.Spec{CellBits: 7}, 2)
	require.ErrorContains(t, err, "--cell-bits is 7")
}

func TestCasesAtEveryLevel(t *testing.T) {
	endings := map[string]model.Status{"halted": model.Halted, "fault": model.Faulted, "limit": model.Running}
	for _, c := range testenv.Cases(t) {
		for level := range 3 {
			m := run(t, assemble(t, parse(t, string(c.Source)), c.Spec, level), c.Spec, c.Input, 1_000_000)
			assert.Equal(t, endings[c.Status], m.Status, "%s at -O%d", c.Name, level)
			assert.Equal(t, string(c.Output), string(m.Output), "%s at -O%d", c.Name, level)
		}
	}
}

func TestFaultBlamesTheCommandThatLeftTheTape(t *testing.T) {
	// In each source, a space stands before the command to blame.
	for _, marked := range []string{"+.< +>.", "< +-", ",[-< +>]", ",[->+<< ++>]", "+[< ]", "< [-]", ",[>+<< [-]>-]", "< ,"} {
		for level := range 3 {
			p := assemble(t, parse(t, marked), machine.Default(), level)
			m := run(t, p, machine.Default(), []byte{1}, 1000)
			require.Equal(t, model.Faulted, m.Status, marked)
			assert.Equal(t, -1, m.Head, "%s at -O%d", marked, level)
			assert.Equal(t, strings.Index(marked, " "), int(p.Spans[m.PC].At), "%s at -O%d", marked, level)
		}
	}
}

func TestRandomProgramsAgreeWithTheReference(t *testing.T) {
	const limit = 20_000
	r := rand.New(rand.NewPCG(*seed, 2))
	faults, sameCell := 0, 0
	spliced := bfgen.NewSplicer(testenv.Donors(t)).Case
	generators := []func(*rand.Rand) bfgen.Case{bfgen.New, spliced, bfgen.New, spliced, bfgen.Branching, bfgen.Carrying}
	for i := range 2 * *programs {
		c := generators[i%len(generators)](r)
		src := parse(t, string(c.Code))
		var output bytes.Buffer
		judge, err := ref.New(src, ref.Config{Spec: c.Spec}, bytes.NewReader(c.Input), &output)
		require.NoError(t, err)
		want, err := judge.Run(t.Context(), limit)
		require.NoError(t, err)

		for j, level := range []int{0, 1, 2, i / 2 % 2, 2} {
			if j == 3 { // The last two are on the wide core.
				c.Spec = wide(c.Spec)
			}
			limit := uint64(limit * isa.Slots(c.Spec.CPU))
			where := lazily(func() string { return fmt.Sprintf("-O%d of %v", level, c) })
			p := assemble(t, src, c.Spec, level)
			checkSpans(t, p, where)
			m := run(t, p, c.Spec, c.Input, 4*limit)
			if want.Status == ref.Limit {
				if len(m.Output) < output.Len() {
					m.Run(100 * limit) // A closed form takes its instructions even where the loop was skipped.
				}
				require.Equal(t, output.String(), string(m.Output[:min(output.Len(), len(m.Output))]), where)
				continue
			}
			require.Equal(t, string(want.Status), m.Status.String(), where)
			require.Equal(t, output.String(), string(m.Output), where)
			if want.Status == ref.Halted {
				tape := make([]uint64, c.Spec.TapeCells)
				for i, v := range judge.Cells() {
					tape[i] = v
				}
				require.Equal(t, tape, m.Tape, where)
			}
			switch {
			case want.Status == ref.Halted || level < 2:
				require.Equal(t, want.Head, m.Head, where)
				require.Equal(t, want.Next, int(p.Spans[m.PC].At), where)
			case want.Head == m.Head:
				sameCell++
				fallthrough
			default:
				faults++
			}
		}
	}
	t.Logf("-O2 names the reference's cell in %d of %d faults", sameCell, faults)
	assert.Greater(t, sameCell, faults*9/10)
}

type lazily func() string

func (f lazily) String() string { return f() }

func checkSpans(t *testing.T, p *asm.Program, where lazily) {
	t.Helper()
	require.Len(t, p.Spans, len(p.Words), where)
	require.Equal(t, isa.Halt, p.Words[len(p.Words)-1].Op, where)
	for pc, s := range p.Spans {
		blamesCommand := s.At < s.To && !strings.ContainsRune("<>", rune(p.Source.Code[s.At]))
		if s.From < 0 || s.At < s.From || int(s.To) > len(p.Source.Code) || p.Words[pc].Op > isa.Move && !blamesCommand {
			t.Fatalf("instruction %d has the span %v in %v", pc, s, where)
		}
	}
}
