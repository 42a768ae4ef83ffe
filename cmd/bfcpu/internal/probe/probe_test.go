package probe

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/sim/ref"
)

// ask probes for a number of rounds, which unlike seconds are the same on any computer.
func ask(t *testing.T, text, input string, rounds int, change ...func(*Findings)) *Findings {
	t.Helper()
	f := &Findings{turnSteps: turnSteps, maxBytes: 64 << 20, Question: Question{
		Spec:  machine.Default(),
		Tape:  func(int) (int, int) { return machine.Default().TapeCells, machine.MaxTapeCells },
		Input: func() ([]byte, error) { return []byte(input), nil },
		More:  func() bool { rounds--; return rounds > 0 },
	}}
	f.Plain, _ = source.Parse("p.b", []byte(text), source.Options{})
	if strings.Contains(text, "!") {
		f.Marked, _ = source.Parse("p.b", []byte(text), source.Options{EndMarker: '!'})
	}
	for _, apply := range change {
		apply(f)
	}
	require.NoError(t, f.run(t.Context()))
	return f
}

func report(t *testing.T, f *Findings) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, f.Report(&text))
	return text.String()
}

func onReference(t *testing.T, src *source.Program, spec machine.Spec, input []byte) (ref.Status, []byte) {
	t.Helper()
	var output bytes.Buffer
	m, err := ref.New(src, ref.Config{Spec: spec}, bytes.NewReader(input), &output)
	require.NoError(t, err)
	state, err := m.Run(t.Context(), 100_000)
	require.NoError(t, err)
	return state.Status, output.Bytes()
}

// Each trial is held to the reference on the very cells that it claims, and on one fewer at each end.
func TestTrialsAgreeWithTheReference(t *testing.T) {
	compared := 0
	for seed := range uint64(400) {
		c := bfgen.New(rand.New(rand.NewPCG(seed, 12)))
		src, err := source.Parse("p.b", c.Code, source.Options{Wipe: true})
		require.NoError(t, err)
		rounds := 0
		f := ask(t, "", string(c.Input), 0, func(f *Findings) {
			f.Plain, f.Spec.Newline, f.turnSteps = src, c.Spec.Newline, 1+int(seed)*5
			f.More = func() bool { rounds++; return rounds*f.turnSteps < 50_000 }
		})
		for _, trial := range f.trials() {
			left, right := trial.extent()
			for _, rule := range f.rules() {
				if trial.ruled && trial.eof != rule {
					continue
				}
				spec := machine.Spec{CellBits: trial.bits, TapeCells: right - left + 1, StartCell: -left, EOF: rule, Newline: c.Spec.Newline}
				status, output := onReference(t, src, spec, c.Input)
				if spec.Newline == machine.NewlineLF {
					require.True(t, bytes.HasPrefix(output, trial.output) || bytes.HasPrefix(trial.output, output), c)
				}
				if trial.state != halted || status == ref.Limit {
					continue
				}
				compared++
				require.Equal(t, ref.Halted, status, c)
				newline := []string{machine.NewlineLF: "\n", machine.NewlineCRLF: "\r\n", machine.NewlineCR: "\r"}[spec.Newline]
				require.Equal(t, string(output), strings.ReplaceAll(string(trial.output), "\n", newline), c)
				for _, start := range []int{-left, -left - 1} {
					if spec.StartCell, spec.TapeCells = start, right-left; spec.Validate() == nil {
						status, _ = onReference(t, src, spec, c.Input)
						require.Equal(t, ref.Fault, status, c)
					}
				}
			}
		}
	}
	require.Greater(t, compared, 2000)
}

// Pieces of programs. Each starts and ends on a zero, with zeros to its right.
var (
	sayA, sayB = say('A'), say('B')
	// x256 multiplies the cell by 256. It alone starts and ends on a value.
	x256    = "[>++++++++++++++++<-]>[<++++++++++++++++>-]<"
	forever = "+[]"
)

func say(c byte) string { return strings.Repeat("+", int(c)) + ".[-]" }

// above runs code if cells have more than that many bits.
func above(bits int, code string) string {
	return "+" + strings.Repeat(x256, bits/8) + "[[-]" + code + "]"
}

// stride walks 200 times that many cells, carrying a counter as compiled code does.
func stride(cells int, there, back string) string {
	there, back = strings.Repeat(there, cells), strings.Repeat(back, cells)
	return strings.Repeat("+", 200) + "[[-" + there + "+" + back + "]" + there + "-]"
}

func TestVerdicts(t *testing.T) {
	const plain, cannot = "Likeliest: no more flags\n", "Cannot tell.\n"
	// It takes 48 from a digit by a loop that goes all the way round.
	const readDigit = ",>-[<->-----]<+++"
	for name, c := range map[string]struct{ code, input, want string }{
		"any machine":                        {sayA, "", plain},
		"needs 16 bits":                      {sayA + above(8, sayB), "", "Likeliest: --cell-bits 16\n"},
		"needs 32 bits":                      {sayA + above(8, sayB) + above(16, sayB), "", "Likeliest: --cell-bits 32\n"},
		"only 64 bits has no witness":        {sayA + above(32, sayB), "", cannot},
		"wide cells write garbage":           {sayA + above(8, "+.[-]"), "", cannot},
		"a wrapped constant is tested":       {readDigit + "[[-]" + sayB + "]" + sayA, "0", plain},
		"a wrapped constant is counted":      {readDigit + "[>" + sayA + "<-]", "5", plain},
		"a wrapped constant is only written": {"-[--->+<]>.[-]" + above(8, sayB), "", "Likeliest: --cell-bits 16\n"},
		"counts up by four":                  {"++++[++++>+<]>++.", "", plain},
		"counts up to zero from -511":        {"--" + x256 + ">" + strings.Repeat("+", 'A') + "<+[>.<+]", "", "Likeliest: --cell-bits 16\n"},
		"a wide count":                       {"+" + x256 + "+[>" + sayA + "<-]", "", "Likeliest: --cell-bits 16\n"},
		"narrow cells write nothing":         {above(8, sayA), "", "Likeliest: --cell-bits 16\n"},
		"counts down from -1":                {"-[>[-]<-]" + sayA, "", plain},
		"16 bits too slow to count":          {"-[>-[>[-]<-]<-]" + sayA, "", plain + "  It relies on cells that wrap"},
		"wide cells are still at work":       {above(8, forever) + sayA, "", cannot},
		"wide cells differ and go on":        {sayA + above(8, sayB+forever), "", cannot},
		"every byte once":                    {".+[.+]", "", plain},
		"never ends":                         {sayA + forever, "", cannot},
		"never ends, and says nothing":       {forever, "", cannot},
		"narrow cells are stuck":             {sayA + above(8, sayB+sayB) + forever, "", "To get as far as it did takes --cell-bits 16."},
		"a game that wraps":                  {"-[--->+>[-]<<]>.[>,<]", "a\n", plain},
		"a game on any machine":              {sayA + "+[>,.<]", "a\n", plain},
		"a game that needs 16 bits":          {above(8, sayA) + "+[>,<]", "a\n", "Likeliest: --cell-bits 16\n"},
		"a wider rival still runs":           {sayA + above(16, forever), "", cannot},
		"a narrower rival still runs":        {"+>" + above(8, "<<->>") + "<[]" + sayA, "", cannot},
		"a rival rule still runs":            {sayA + ",,[]", "a", cannot},
		"never ends, by any rule":            {",,>" + sayA + "<." + "[-]" + forever, "a", cannot},
		"a wrong rule halts in the end":      {",[+.,]", "hi\n", "Likeliest: --eof zero\n"},
		"reads nine bytes at most":           {"+++++++++[>,+[[-]>+<]<-]>>" + strings.Repeat("+", '0') + ".", "abc", cannot},
		"stops early at minus one":           {"+++++++++[>+>,+[[-]<->>+<]<[-<[-]+>]<-]>>>" + strings.Repeat("+", '0') + ".", "abc", "Likeliest: --eof minus-one\n"},
		"two rules agree on a new cell":      {",+[[-]" + sayB + "]" + sayA, "", cannot},
		"writes as it runs away":             {"+[.>+]", "", cannot},
		"stops at zero":                      {",[.,]", "hi", "Likeliest: --eof zero\n"},
		"stops at minus one":                 {">,+[>,+]<[-.<]", "hi", "Likeliest: --eof minus-one\n"},
		"suits two rules":                    {",[.[-],]", "hi", plain},
		"a width and a rule":                 {",[.,]" + above(8, sayB), "hi", "Likeliest: --cell-bits 16 --eof zero\n"},
		"reports the rule":                   {",," + strings.Repeat("+", 'A') + ".", "\n", cannot},
		"reads for ever":                     {"+[>,<]", "", cannot},
		"255 in the input is no end":         {",+[-.,+]", "a\xffb", "Likeliest: --cell-bits 16 --eof minus-one\n"},
		"no input and no output":             {",[.,]", "", cannot},
		"no input":                           {",[.,]", "", "It asked for input and was given none"},
		"goes left":                          {"<<<" + sayA, "", "Likeliest: --start 64\n"},
		"goes far left":                      {stride(1000, "<", ">") + sayA, "", "Likeliest: --tape 524288 --start 262144\n"},
		"goes far right":                     {stride(20_000, ">", "<") + sayA, "", "Likeliest: --tape 4194304\n"},
		"just fits":                          {strings.Repeat(">", 65535) + sayA + ">>", "", plain},
		"just does not":                      {strings.Repeat(">", 65536) + sayA, "", "Likeliest: --tape 131072\n"},
		"runs away":                          {"+[" + strings.Repeat(">", 1000) + "+]", "", cannot},
		"input after a !":                    {",[.,]!hi", "", "Likeliest: --eof zero --end-marker '!'\n"},
		"brackets after a !":                 {",[.[-],]!:-]", "", "Likeliest: --end-marker '!'\n"},
		"a prompt, and input after a !":      {sayA + ",[.[-],]!hi", "", "Likeliest: --end-marker '!'\n"},
		"a ! in an opening comment":          {"Hello, you! " + sayA, "", plain},
		"a ! in a closing comment":           {",[.[-],] done! bye", "hi", plain},
	} {
		t.Run(name, func(t *testing.T) { require.Contains(t, report(t, ask(t, c.code, c.input, 30)), c.want) })
	}
}

func TestStepsBoundTheRunsWhateverTheTime(t *testing.T) {
	f := ask(t, "+[.]", "", 1000, func(f *Findings) { f.Steps, f.turnSteps = 40_000, 1000 })
	require.InDelta(t, 40_000/4/2, len(f.trials()[0].output), 1, "four runs share the steps, and a byte takes two")
}

func TestReportGroupsByResult(t *testing.T) {
	require.Equal(t, `cell bits      eof                   cells   ending         output
8, 16, 32, 64  unchanged, minus-one  0 to 0  keeps reading  none
8              zero                  0 to 1  halts          1 byte: "A"
16, 32, 64     zero                  0 to 1  halts          2 bytes: "AB"

Likeliest: --cell-bits 16 --eof zero
  It halted only with --eof zero.
  With --eof zero, 16, 32 and 64 bits agree, and narrower cells give another output.
`, report(t, ask(t, ",[,]"+sayA+above(8, sayB), "hi", 30)))
}

func TestTheWidestTapesAreGivenUpFirst(t *testing.T) {
	f := ask(t, stride(1000, ">", "<")+sayA, "", 30, func(f *Findings) { f.maxBytes = 1 << 20 })
	var states []state
	for _, trial := range f.trials() {
		states = append(states, trial.state)
	}
	require.Equal(t, []state{halted, halted, crowded, crowded}, states)
	require.Contains(t, report(t, f), "Likeliest: --tape 262144\n")
}

// A verdict that is given must lead to the right output. Some programs are right on every machine, and say which it is.
func TestNoWrongVerdictOnTheCorpus(t *testing.T) {
	asked, given := 0, 0
	for _, row := range testenv.Manifest(t) {
		if row.Commands > 1e8 || strings.Contains(row.Name, ".") {
			continue
		}
		asked++
		v := ask(t, string(row.Source), string(row.Input), 100).choose()
		if !v.unsure {
			given++
			require.Equal(t, string(row.Output), string(v.trial.output), row.Name)
		}
	}
	require.GreaterOrEqual(t, asked, 11, "a clone has that many")
	require.GreaterOrEqual(t, given, asked-1)
}
