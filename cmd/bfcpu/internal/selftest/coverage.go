package selftest

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/protocol"
	"bfcpu/machine"
)

// topic is a part of the board that some programs are meant to try.
type topic string

const (
	topicBytes      topic = "Serial line"
	topicOperations topic = "Operations"
	topicBundles    topic = "Bundles"
	topicMemory     topic = "Program memory"
	topicRules      topic = "Rules"
	topicTape       topic = "Tape"
)

// topics say what the trials that agreed with the simulator have covered, and whether that is everything.
var topics = []struct {
	topic
	cover func(r *Report, agreed []*trial) (what string, whole bool)
}{
	{topicBytes, coverBytes},
	{topicOperations, coverOperations},
	{topicBundles, coverBundles},
	{topicMemory, coverMemory},
	{topicRules, coverRules},
	{topicTape, coverTape},
}

const sentAsText = "the board has another instruction format, so it was sent text"

func countTrue(flags []bool) (n int) {
	for _, set := range flags {
		if set {
			n++
		}
	}
	return n
}

func coverBytes(r *Report, agreed []*trial) (string, bool) {
	var in, out [256]bool
	for _, t := range agreed {
		if t.got.status != protocol.Halted { // It may not have read all that it was sent.
			continue
		}
		for _, b := range t.input {
			in[b] = true
		}
		for _, b := range t.got.output {
			out[b] = true
		}
	}
	possible := 256
	if r.id.Newline == machine.NewlineCR { // It never sends a 10.
		possible--
	}
	ins, outs := countTrue(in[:]), countTrue(out[:])
	return fmt.Sprintf("%d of 256 byte values in, and %d of %d out", ins, outs, possible), ins == 256 && outs == possible
}

func operationOf(w isa.Word) string {
	if w.Op == isa.Mul {
		return w.Function().String()
	}
	return w.Op.String()
}

// operationsOf lists what a machine can be asked to do.
func operationsOf(spec machine.Spec) (names []string) {
	for op := range isa.Op(isa.Ops) {
		if op != isa.Back || spec.Bounds != machine.BoundsWrap { // The assembler has no use for it on a ring.
			names = append(names, operationOf(isa.Word{Op: op}))
		}
	}
	if !spec.MulOnly {
		names = append(names, isa.FunctionNames[isa.Times+1:]...)
	}
	return names
}

// noteOperations adds to seen each operation whose effect a program shows.
func noteOperations(seen map[string]bool, words []isa.Word, spec machine.Spec, input []byte) {
	m, err := model.New(words, spec, input)
	if err != nil {
		return
	}
	if m.Run(shortRun(spec)) == model.Halted {
		seen[isa.Halt.String()] = true
	}
	for pc, w := range words {
		name := operationOf(w)
		if seen[name] || m.CountsAt(pc).Retired == 0 {
			continue
		}
		// A move does nothing to its cell anyway.
		seen[name] = w.Op == isa.Move || matters(words, spec, input, func(_ int, other isa.Word) bool { return operationOf(other) == name })
	}
}

func coverOperations(r *Report, agreed []*trial) (string, bool) {
	if !r.takesWords {
		return "which ones ran is unknown: " + sentAsText, false
	}
	seen := map[string]bool{}
	for _, t := range agreed {
		noteOperations(seen, t.config.Program, r.id.Spec, t.stdin)
	}
	return tally(operationsOf(r.id.Spec), seen, "that this machine uses")
}

// shortRun is more instructions than a program about operations or bundles runs.
func shortRun(spec machine.Spec) uint64 { return 1<<16 + uint64(spec.TapeCells) }

// matters reports whether a program's bytes or ending would change if the chosen
// instructions did nothing.
func matters(words []isa.Word, spec machine.Spec, input []byte, chosen func(pc int, w isa.Word) bool) bool {
	idle := slices.Clone(words)
	for pc, w := range words {
		if chosen(pc, w) {
			idle[pc].Op, idle[pc].K = isa.Add, 0
		}
	}
	want, wantErr := model.New(words, spec, input)
	got, gotErr := model.New(idle, spec, input)
	if wantErr != nil || gotErr != nil || want.Run(shortRun(spec)) == model.Running {
		return false
	}
	return got.Run(shortRun(spec)) != want.Status || !bytes.Equal(got.Output, want.Output)
}

// tally says how many of all were seen, and names the first that were not.
func tally(all []string, seen map[string]bool, of string) (what string, whole bool) {
	const mostNamed = 21
	missing := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return seen[name] })
	what = fmt.Sprintf("%d of the %d %s", len(all)-len(missing), len(all), of)
	if len(missing) > mostNamed {
		missing = append(missing[:mostNamed], "...")
	}
	if len(missing) > 0 {
		what += "; not " + strings.Join(missing, ", ")
	}
	return what, len(missing) == 0
}

func coverMemory(r *Report, agreed []*trial) (string, bool) {
	if !r.takesWords {
		return "which words ran is unknown: " + sentAsText, false
	}
	ran := make([]bool, r.id.ProgramWords)
	for _, t := range agreed {
		for pc, retired := range t.retired {
			ran[pc] = ran[pc] || retired
		}
	}
	return fmt.Sprintf("%d of %d words loaded and run", countTrue(ran), len(ran)), !slices.Contains(ran, false)
}

func coverRules(r *Report, agreed []*trial) (string, bool) {
	return fmt.Sprintf("--eof %v, and --bounds %v at both ends", r.id.EOF, r.id.Bounds), len(agreed) == len(rulePrograms())
}

func coverTape(r *Report, agreed []*trial) (string, bool) {
	if len(agreed) < len(tapePrograms(r.id.Spec)) {
		return fmt.Sprintf("not every march over the %d cells was made", r.id.TapeCells), false
	}
	return fmt.Sprintf("each of the %d bits of all %d cells, as 0 and as 1", r.id.CellBits, r.id.TapeCells), true
}
