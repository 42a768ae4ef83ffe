package wave_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/testing/testenv"
	"bfcpu/sim/wave"
)

// userBench is a folder in which a user has our Verilog, our dump of it, and a bench of their own.
type userBench struct {
	*testing.T
	dir, ours string
	cycles    uint64
}

func newUserBench(t *testing.T, bench string) userBench {
	j := job{code: "++[>+++<-]>.+."}
	ours, o := j.dump(t, cycles(t, "0:"))
	_, config := j.build(t)
	design, err := hw.Build(config)
	require.NoError(t, err)
	var verilog strings.Builder
	require.NoError(t, design.WriteVerilog(&verilog))
	dir := t.TempDir()
	write(t, filepath.Join(dir, "bfcpu.v"), verilog.String())
	write(t, filepath.Join(dir, bench), read(t, filepath.Join("testdata", bench)))
	return userBench{t, dir, ours, o.Last + 1}
}

func (u userBench) run(tool string, args ...string) {
	cmd := exec.CommandContext(u.Context(), tool, args...)
	cmd.Dir = u.dir
	said, err := cmd.CombinedOutput()
	require.NoError(u, err, "%s", said)
}

// agrees checks the user's dump, and that a change to it would be seen.
func (u userBench) agrees() {
	theirs := filepath.Join(u.dir, "user.vcd")
	c, err := wave.Diff(u.Context(), u.ours, theirs, wave.DiffOptions{})
	require.NoError(u, err)
	require.True(u, c.Equal, c.Report)
	require.InDelta(u, u.cycles, c.Cycles, 1, "a bench may stop before it dumps the last edge")
	require.NotContains(u, c.Report, "(unmatched in A)", "every name of ours is in the Verilog")

	other, _ := job{code: "++[>+++<-]>.-."}.dump(u, cycles(u, "0:"))
	want, err := wave.Diff(u.Context(), other, u.ours, wave.DiffOptions{Signals: []string{"uart_tx"}})
	require.NoError(u, err)
	c, err = wave.Diff(u.Context(), other, theirs, wave.DiffOptions{Signals: []string{"uart_tx"}})
	require.NoError(u, err)
	require.Equal(u, []any{false, want.Cycle}, []any{c.Equal, c.Cycle}, c.Report)
}

func TestAUsersIcarusBenchAgreesWhateverItsReset(t *testing.T) {
	iverilog, u := testenv.Tool(t, "iverilog"), newUserBench(t, "user_bench.v")
	for _, edges := range []string{"1", "2", "3", "4", "100"} {
		u.run(iverilog, "-Ptb.RESET_EDGES="+edges, "user_bench.v", "bfcpu.v")
		u.run("vvp", "-n", "a.out")
		u.agrees()
	}
}

func TestAUsersVerilatorBenchAgrees(t *testing.T) {
	verilator, u := testenv.Tool(t, "verilator"), newUserBench(t, "user_bench.cpp")
	u.run(verilator, "--cc", "--exe", "--build", "--trace", "--trace-max-array", "256",
		"-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0", "bfcpu.v", "user_bench.cpp")
	u.run(filepath.Join(u.dir, "obj_dir", "Vbfcpu"))
	u.agrees()
}
