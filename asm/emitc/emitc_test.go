package emitc

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/sim/ref"
)

func parse(t *testing.T, name, text string, opt source.Options) *source.Program {
	t.Helper()
	src, err := source.Parse(name, []byte(text), opt)
	require.NoError(t, err)
	return src
}

// compileAndRun also holds the C to the standard, with no warnings.
func compileAndRun(t *testing.T, src *source.Program, spec machine.Spec, input []byte) (stdout, stderr string, status int) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var c, out, errOut bytes.Buffer
	require.NoError(t, Write(&c, src, spec))
	binary := filepath.Join(t.TempDir(), "program")
	cc := exec.CommandContext(ctx, testenv.Tool(t, "cc"), "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-xc", "-o", binary, "-")
	cc.Stdin = &c
	messages, err := cc.CombinedOutput()
	require.NoError(t, err, "%s", messages)

	run := exec.CommandContext(ctx, binary)
	run.Stdin, run.Stdout, run.Stderr = bytes.NewReader(input), &out, &errOut
	err = run.Run()
	require.NotNil(t, run.ProcessState, err)
	return out.String(), errOut.String(), run.ProcessState.ExitCode()
}

// judge compares the C with the interpreter, if the program ends, and says how it ended.
func judge(t *testing.T, src *source.Program, spec machine.Spec, input []byte) ref.Status {
	t.Helper()
	var want bytes.Buffer
	m, err := ref.New(src, ref.Config{Spec: spec}, strings.NewReader(string(src.Input)+string(input)), &want)
	require.NoError(t, err)
	state, err := m.Run(t.Context(), 1e6)
	require.NoError(t, err)
	if state.Status == ref.Limit {
		return state.Status
	}
	wantStatus, wantMessage := 0, ""
	if state.Status == ref.Fault {
		wantStatus, wantMessage = 1, fmt.Sprintf("t.b:%v: fault: cell %d is off the tape\n", src.Position(state.Next), state.Head)
	}
	out, message, status := compileAndRun(t, src, spec, input)
	assert.Equal(t, want.String(), out, "%s on %+v", src.Code, spec)
	assert.Equal(t, wantMessage, message, "%s on %+v", src.Code, spec)
	assert.Equal(t, wantStatus, status, "%s on %+v", src.Code, spec)
	return state.Status
}

func TestCases(t *testing.T) {
	for _, c := range testenv.Cases(t) {
		assert.Equal(t, ref.Status(c.Status), judge(t, parse(t, "t.b", string(c.Source), source.Options{}), c.Spec, c.Input), c.Name)
	}
}

func TestRandomProgramsAgreeWithTheInterpreter(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	endings := map[ref.Status]int{}
	for endings[ref.Halted] < 25 || endings[ref.Fault] < 5 {
		c := bfgen.New(r)
		endings[judge(t, parse(t, "t.b", string(c.Code)+".>.>.<<<.", source.Options{Wipe: true}), c.Spec, c.Input)]++
	}
}

func TestNewlinesAndGivenInput(t *testing.T) {
	src := parse(t, "t.b", ",[.+.[-],]!a\r\n\xff\r", source.Options{EndMarker: '!'})
	for newline := range machine.Names[machine.Newline]() {
		spec := machine.Default()
		spec.Newline = machine.Newline(newline)
		assert.Equal(t, ref.Halted, judge(t, src, spec, []byte("\n\n\r\rb")))
	}
}

func TestFileNameStaysText(t *testing.T) {
	src := parse(t, "*/\n#error \"%n??/\\", "<+", source.Options{})
	_, message, _ := compileAndRun(t, src, machine.Default(), nil)
	assert.Equal(t, "_/_#error _%n__/_:1:2: fault: cell -1 is off the tape\n", message)
}

func TestCorpus(t *testing.T) {
	for _, row := range testenv.Manifest(t) {
		if row.Commands < 1e7 && len(row.Source) < 3000 {
			out, _, status := compileAndRun(t, parse(t, row.Name, string(row.Source), source.Options{}), row.Spec, row.Input)
			assert.Equal(t, string(row.Output), out, row.Name)
			assert.Zero(t, status, row.Name)
		}
	}
}
