package hw

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
	"bfcpu/rtl"
)

var formalDir = flag.String("formal-dir", "", "keep each proof's files, and any trace.vcd, under this folder")

// proof is one of our modules, at one size, under a harness in testdata/formal.
type proof struct {
	name      string
	harness   string // NAME.sv holds the module NAME_proof, which calls its instance of ours dut.
	describe  func(m *rtl.Module)
	sizes     map[string]int // The harness's localparams.
	lookBack  int            // Cycles that the induction takes as right, to prove the next.
	wholeRAMs bool           // See modelRAM.
	freeGuess bool           // The predictor's entry is cut loose, and may be anything in each cycle.
	inGates   bool           // ABC proves it, looking back one cycle. It is too big for z3.
}

// prover runs Yosys and z3 on one proof, in a folder of its own.
type prover struct {
	proof
	t       *testing.T
	dir     string
	netlist *rtl.Netlist
	verilog string
	cpu     time.Duration
}

func newProver(t *testing.T, of proof) *prover {
	t.Helper()
	for _, tool := range []string{"yosys", "yosys-smtbmc", "yosys-abc", "z3"} {
		testenv.Tool(t, tool)
	}
	design, err := rtl.Build(of.describe)
	require.NoError(t, err)
	var verilog bytes.Buffer
	require.NoError(t, design.WriteVerilog(&verilog))

	p := &prover{proof: of, t: t, dir: t.TempDir(), netlist: design.Netlist(), verilog: verilog.String()}
	if p.freeGuess {
		p.rewire("predictor.entry", "$anyseq")
	}
	if *formalDir != "" {
		p.dir = filepath.Join(*formalDir, t.Name())
		require.NoError(t, os.RemoveAll(p.dir))
	}
	require.NoError(t, os.CopyFS(p.dir, os.DirFS("testdata/formal")))
	t.Cleanup(func() { t.Logf("%s: %.1f s of CPU", t.Name(), p.cpu.Seconds()) })
	return p
}

// rewire changes the first assignment to "module.net" in the Verilog. In what it becomes, @ stands for what it was.
func (p *prover) rewire(path, becomes string) {
	module, net, _ := strings.Cut(path, ".")
	_, body, found := strings.Cut(p.verilog, "\nmodule "+module+" ")
	require.True(p.t, found, "there is no module %s", module)
	body, _, _ = strings.Cut(body, "\nendmodule")
	at := regexp.MustCompile(`(?:\b` + net + ` +<=|(?:assign|wire) [^=;,]*\b` + net + ` +=)\s([^;]+);`).FindStringSubmatchIndex(body)
	require.NotNil(p.t, at, "nothing assigns %s", path)
	was := "(" + body[at[2]:at[3]] + ")"
	p.verilog = strings.Replace(p.verilog, body, body[:at[2]]+strings.ReplaceAll(becomes, "@", was)+body[at[3]:], 1)
}

// prove names assertions that it could not prove for all time.
func (p *prover) prove() (unproved []string) {
	if p.inGates {
		return p.proveInGates()
	}
	p.elaborate("write_smt2 -wires proof.smt2")
	if failed := p.solve("-t", fmt.Sprintf("0:%d:%[1]d", p.lookBack+1)); failed != nil {
		return failed
	}
	return p.solve("-i", "-t", fmt.Sprintf("%d:%[1]d", p.lookBack))
}

// covers names the harness's cover statements.
func (p *prover) covers() []string {
	names := regexp.MustCompile(`\bcover_\w+`).FindAllString(p.read(p.harness+".sv"), -1)
	require.NotEmpty(p.t, names)
	return names
}

// elaborate joins the design to its harness in Yosys, and then runs more commands.
func (p *prover) elaborate(then ...string) {
	modules := strings.SplitAfter(p.verilog, "\nendmodule")
	for _, ram := range p.netlist.RAMs {
		// RAMs of one name, each in a module of its own, are all of one size.
		name := ram.Path[strings.LastIndex(ram.Path, ".")+1:]
		at := slices.IndexFunc(modules, func(m string) bool {
			return strings.Contains(m, " "+name+" [0:") && !strings.Contains(m, name+"_watched")
		})
		require.GreaterOrEqual(p.t, at, 0, "no module declares the RAM %s", ram.Path)
		modules[at] = p.modelRAM(modules[at], name, ram)
	}
	p.write("design.v", strings.Join(modules, ""))
	p.write("design.svh", p.header())

	script := []string{
		// Take away every initial value. SYNTHESIS hides the blocks that zero RAMs for simulators.
		"read_verilog -formal -DSYNTHESIS design.v", "proc",
		"setattr -unset init", "select -assert-none t:$meminit*",

		"read_verilog -formal -sv -noautowire word_model.sv " + p.harness + ".sv",
		"hierarchy -check -top " + p.harness + "_proof", "proc", "flatten",
	}
	for _, ram := range p.netlist.RAMs {
		// The harness's stand-in has the RAM's name, so flatten added _1 to the real one's.
		if p.wholeRAMs {
			script = append(script, fmt.Sprintf(`setparam -set MEMID "\dut.%s_1" r:MEMID=\dut.%[1]s`, ram.Path))
		}
	}
	p.yosys(slices.Concat(script, []string{
		// z3 is far quicker on plain bits than on arrays. No pass may choose a value for an x.
		"opt_clean", "memory_collect", "memory_map", "opt_expr -keepdc", "opt_clean", "check -assert",
		"wreduce -keepdc", "setundef -undriven -anyseq", "opt_merge -keepdc", "opt_clean",
	}, then)...)
}

func (p *prover) yosys(script ...string) {
	p.write("proof.ys", strings.Join(script, "\n")+"\n")
	out, err := p.run("yosys", "-q", "-e", "implicitly declared|out of bounds|Resizing cell port", "-s", "proof.ys")
	require.NoError(p.t, err, out)
}

// header is design.svh, which every harness includes. Yosys has no hierarchical
// references, but flatten joins a wire marked hierconn to the net of its name.
func (p *prover) header() string {
	var b strings.Builder
	for _, name := range slices.Sorted(maps.Keys(p.sizes)) {
		fmt.Fprintf(&b, "localparam %s = %d;\n", name, p.sizes[name])
	}
	declare := func(path string, width int) { fmt.Fprintf(&b, "(* hierconn *) wire [%d:0] dut.%s;\n", width-1, path) }
	for _, net := range p.netlist.Nets {
		declare(net.Path, p.netlist.Nodes[net.Node].Width)
	}
	for _, ram := range p.netlist.RAMs {
		declare(ram.Path+"_watched", rtl.WidthFor(ram.Depth-1))
		declare(ram.Path+"_word", ram.Width)
		if p.wholeRAMs {
			fmt.Fprintf(&b, "(* nomem2reg *) reg [%d:0] dut.%s [0:%d];\n", ram.Width-1, ram.Path, ram.Depth-1)
		}
	}
	return b.String() + "`include \"reset.svh\"\n"
}

// modelRAM makes the only changes to the Verilog, and each lets a RAM do more
// than a real one can. A read gives any value if it is past the end or, under
// no_rw_check, collides with a write. Unless wholeRAMs is set, so does a read of
// any address but NAME_watched, and then a RAM's size costs the solver next to
// nothing. The harness drives NAME_watched, and sees the word there as NAME_word.
func (p *prover) modelRAM(verilog, name string, ram rtl.RAM) string {
	only := func(pattern string) []string {
		found := regexp.MustCompile(strings.ReplaceAll(pattern, "NAME", name)).FindAllStringSubmatch(verilog, -1)
		require.Len(p.t, found, 1, "matches of %s for the RAM %s", pattern, ram.Path)
		return found[0]
	}
	declaration := only(`(no_rw_check \*\)\s+)?reg [^;]*\bNAME \[0:\d+\];`)
	write := only(`if \((.+)\)(?: begin\s+| )NAME\[(\S+)\] +<=`)
	read := only(`<= NAME\[(\w+)\];`)
	writes, writeAddr, readAddr, watched := write[1], write[2], read[1], name+"_watched"

	anything := fmt.Sprintf("%s >= %d", readAddr, ram.Depth)
	if declaration[1] != "" {
		anything += fmt.Sprintf(" || (%s) && %s == %s", writes, writeAddr, readAddr)
	}
	depth, writeAt, readAt, watchAt := ram.Depth, writeAddr, readAddr, watched
	if !p.wholeRAMs {
		// Word 1 is the watched one, and word 0 takes all other writes.
		depth, writeAt, readAt, watchAt = 2, writeAddr+" == "+watched, "1", "1"
		anything += " || " + readAddr + " != " + watched
	}
	return strings.NewReplacer(
		declaration[0], fmt.Sprintf("%sreg [%d:0] %s [0:%d]; wire [%d:0] %s; wire [%[2]d:0] %[3]s_word = %[3]s[%[7]s];",
			declaration[1], ram.Width-1, name, depth-1, rtl.WidthFor(ram.Depth-1)-1, watched, watchAt),
		write[0], strings.Replace(write[0], name+"["+writeAddr+"]", name+"["+writeAt+"]", 1),
		read[0], fmt.Sprintf("<= %s ? $anyseq(%d) : %s[%s];", anything, ram.Width, name, readAt),
	).Replace(verilog)
}

var failedAssertion = regexp.MustCompile(`Assert failed in \w+: (\w+)`)

// solve runs yosys-smtbmc, and names the assertions that failed.
func (p *prover) solve(mode ...string) (failed []string) {
	args := []string{"-s", "z3", "--unroll", "--noprogress"}
	if seconds := p.secondsLeft(); seconds > 0 {
		args = append(args, "-S", fmt.Sprint("-T:", seconds))
	}
	if *formalDir != "" {
		args = append(args, "--dump-vcd", "trace.vcd")
	}
	out, err := p.run("yosys-smtbmc", slices.Concat(args, mode, []string{"proof.smt2"})...)
	if err == nil && strings.Contains(out, "Status: PASSED") {
		return nil
	}
	for _, match := range failedAssertion.FindAllStringSubmatch(out, -1) {
		failed = append(failed, match[1])
	}
	require.NotEmpty(p.t, failed, "yosys-smtbmc gave no verdict: %v\n%s", err, out)
	return failed
}

// secondsLeft is a solver's limit, so that it cannot outlive the test. Zero is no limit.
func (p *prover) secondsLeft() int {
	if deadline, ok := p.t.Deadline(); ok {
		return int(time.Until(deadline).Seconds()) + 1
	}
	return 0
}

func (p *prover) read(name string) string {
	text, err := os.ReadFile(filepath.Join(p.dir, name))
	require.NoError(p.t, err)
	return string(text)
}

func (p *prover) write(name, text string) {
	require.NoError(p.t, os.WriteFile(filepath.Join(p.dir, name), []byte(text), 0o644))
}

func (p *prover) run(tool string, args ...string) (string, error) {
	cmd := exec.CommandContext(p.t.Context(), tool, args...)
	cmd.Dir = p.dir
	out, err := cmd.CombinedOutput()
	if state := cmd.ProcessState; state != nil {
		p.cpu += state.UserTime() + state.SystemTime()
	}
	return string(out), err
}
