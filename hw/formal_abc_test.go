package hw

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"
)

// proveInGates looks for two cycles in which every assertion holds and then one does not.
// The first cycle may be that of reset, where nothing is claimed, so this is the base case too.
func (p *prover) proveInGates() (unproved []string) {
	p.toGates("setattr -unset init w:was_reset", "chformal -cover -remove", "techmap -map induction_step.v t:$assert")
	unproved, out := p.reach("-F 2")
	if unproved == nil {
		require.Contains(p.t, out, "No output asserted in 2 frames", "ABC gave no verdict")
		require.NotContains(p.t, out, "timeout", "ABC gave no verdict")
	} else if *formalDir != "" {
		p.yosys("read_rtlil words.il", "sat -seq 2 -set-assumes -prove "+unproved[0]+".raised 0 -show-public -dump_vcd trace.vcd")
	}
	return unproved
}

// search looks for a run of that many cycles from reset, with whole RAMs, that
// reaches each cover statement or breaks each claim. It names those with none.
// ABC, which comes with Yosys, finds such runs many times faster than z3.
func (p *prover) search(cycles int, statements ...string) (notFound []string) {
	p.wholeRAMs = true
	p.toGates("techmap -map search.v c:"+strings.Join(statements, " c:"), "chformal -assert -cover -remove")
	// Unless -x has it store each run, Debian's ABC can crash when one run raises several outputs.
	found, _ := p.reach(fmt.Sprint("-a -x -F ", cycles))
	return slices.DeleteFunc(slices.Clone(statements), func(name string) bool { return slices.Contains(found, name) })
}

// toGates writes the design for ABC, after commands that turn statements into wires called NAME.raised. Those are its outputs.
func (p *prover) toGates(commands ...string) {
	p.elaborate(append(commands,
		"select -assert-none t:$assert", "select -assert-min 1 w:*.raised", "expose w:*.raised", "write_rtlil words.il",
		"opt_clean -purge", "aigmap", "techmap", "setundef -anyseq", "aigmap", "write_aiger -zinit -map gates.map gates.aig")...)
}

var raisedOutput = regexp.MustCompile(`Output +(\d+) .*was asserted in frame`)

// reach runs ABC's bounded search, with Glucose as its solver, and names the outputs that it could raise.
func (p *prover) reach(options string) (names []string, out string) {
	out, err := p.run("yosys-abc", "-c", fmt.Sprintf("read_aiger gates.aig; fold; strash; bmc3 -g -T %d %s", p.secondsLeft(), options))
	require.NoError(p.t, err, out)
	for _, output := range raisedOutput.FindAllStringSubmatch(out, -1) {
		for _, name := range regexp.MustCompile(`(?m)^output `+output[1]+` 0 (\S+)\.raised$`).FindAllStringSubmatch(p.read("gates.map"), -1) {
			names = append(names, name[1])
		}
		require.NotEmpty(p.t, names, "no statement is output %s", output[1])
	}
	return names, out
}
