package ref

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
)

func load(t require.TestingT, text string, cfg Config, in io.Reader, out io.Writer) *Machine {
	src, err := source.Parse("test.b", []byte(text), source.Options{Wipe: strings.HasPrefix(text, "!")})
	require.NoError(t, err)
	m, err := New(src, cfg, in, out)
	require.NoError(t, err)
	return m
}

func with(change func(*Config)) Config {
	cfg := Config{Spec: machine.Default()}
	change(&cfg)
	return cfg
}

var standard = Config{Spec: machine.Default()}

func TestCases(t *testing.T) {
	for _, c := range testenv.Cases(t) {
		t.Run(c.Name, func(t *testing.T) {
			var out bytes.Buffer
			state, err := load(t, string(c.Source), Config{Spec: c.Spec}, bytes.NewReader(c.Input), &out).Run(t.Context(), 1e6)
			require.NoError(t, err)
			assert.Equal(t, Status(c.Status), state.Status)
			assert.Equal(t, string(c.Output), out.String())
		})
	}
}

func TestRules(t *testing.T) {
	type cells = map[int]uint64
	const minusOne = math.MaxUint64
	for _, c := range []struct {
		name, text, in, out string
		cfg                 Config
		status              Status
		head                int
		cells               cells
	}{
		{"64 bits", "-", "", "", with(func(c *Config) { c.CellBits = 64 }), Halted, 0, cells{0: minusOne}},
		{"start cell", "<+", "", "", with(func(c *Config) { c.StartCell = 9 }), Halted, 8, cells{8: 1}},
		{"right end", "+[>+]", "", "", with(func(c *Config) { c.TapeCells = 3 }), Fault, 3, cells{0: 1, 1: 1, 2: 1}},
		{"halts off the tape", "<<", "", "", standard, Halted, -2, cells{}},
		{"ring", "<+>>>>>++", "", "", with(func(c *Config) { c.TapeCells, c.Bounds = 3, machine.BoundsWrap }),
			Halted, 1, cells{1: 2, 2: 1}},
		{"longest tape", "<+", "", "", with(func(c *Config) { c.CellBits, c.TapeCells, c.StartCell = 64, 1<<28, 1<<27 }),
			Halted, 1<<27 - 1, cells{1<<27 - 1: 1}},
		{"wipe from off the tape", "!+>+<<<<!++", "", "", with(func(c *Config) { c.StartCell = 1 }), Halted, 1, cells{1: 2}},
		{"wipe ends a loop", "!+[!]-", "", "", standard, Halted, 0, cells{0: 255}},
		{"crlf", ",.,.,.,.", "\r\n\n\ra", "\r\n\r\n\r\na", with(func(c *Config) { c.Newline = machine.NewlineCRLF }),
			Halted, 0, cells{0: 'a'}},
		{"cr", ",.,.", "\r\n", "\r\r", with(func(c *Config) { c.Newline = machine.NewlineCR }), Halted, 0, cells{0: 10}},
		{"big cells go negative", "-.>" + strings.Repeat("+", 256), "", "\xff", with(func(c *Config) { c.Big = true }),
			Halted, 1, cells{0: minusOne, 1: 256}},
		{"grows both ways", "<+>>>+", "", "", with(func(c *Config) { c.TapeCells, c.GrowLeft, c.GrowRight = 1, true, true }),
			Halted, 2, cells{-1: 1, 2: 1}},
		{"grows right only", ">+<<+", "", "", with(func(c *Config) { c.TapeCells, c.GrowRight = 1, true }),
			Fault, -1, cells{1: 1}},
		{"grows to a cap", "+>+", "", "", with(func(c *Config) { c.TapeCells, c.StartCell, c.GrowRight = GrowCells, GrowCells-1, true }),
			Limit, GrowCells, cells{GrowCells - 1: 1}},
		{"runs longer than a step", strings.Repeat("+", 70000) + strings.Repeat(">", 40000) + "+", "", "",
			with(func(c *Config) { c.CellBits = 32 }), Halted, 40000, cells{0: 70000, 40000: 1}},
	} {
		t.Run(c.name, func(t *testing.T) {
			var out bytes.Buffer
			m := load(t, c.text, c.cfg, iotest.OneByteReader(strings.NewReader(c.in)), &out)
			state, err := m.Run(t.Context(), 0)
			require.NoError(t, err)
			assert.Equal(t, c.status, state.Status)
			assert.Equal(t, c.status == Limit, state.TapeFull)
			assert.Equal(t, c.head, state.Head)
			assert.Equal(t, c.out, out.String())
			assert.Equal(t, c.cells, maps.Collect(m.Cells()))
		})
	}
}

func TestRunsInStep(t *testing.T) {
	m := load(t, "++[.-]<.", standard, nil, io.Discard)
	for _, want := range []State{
		{Status: Running, Commands: 4, Next: 4, LastOutput: 3},
		{Status: Running, Commands: 7, Next: 4, LastOutput: 3},
		{Status: Fault, Commands: 10, Next: 7, LastOutput: 3, Head: -1},
		{Status: Fault, Commands: 10, Next: 7, LastOutput: 3, Head: -1},
	} {
		got, err := m.RunToOutput(t.Context(), 0)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestLimitIsExactAndResumable(t *testing.T) {
	m := load(t, "+++++", standard, nil, io.Discard)
	state, err := m.Run(t.Context(), 3)
	require.NoError(t, err)
	assert.Equal(t, Limit, state.Status)
	assert.Equal(t, uint64(3), m.Cell(0))
	state, err = m.Run(t.Context(), 5)
	require.NoError(t, err)
	assert.Equal(t, Halted, state.Status)
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(b []byte) (int, error) { return f(b) }

// The only thing that cancels these runs is their own buffered output arriving.
func TestOutputShowsWhileWaitingOrSpinning(t *testing.T) {
	for _, text := range []string{"+.,", "+.[]"} {
		ctx, cancel := context.WithCancel(t.Context())
		in, keyboard := io.Pipe()
		m := load(t, text, standard, in, bufio.NewWriter(writerFunc(func(b []byte) (int, error) {
			cancel()
			return len(b), nil
		})))
		_, err := m.Run(ctx, 0)
		require.ErrorIs(t, err, context.Canceled)
		if text == "+.," {
			_, err = keyboard.Write([]byte{42})
			require.NoError(t, err)
			_, err = m.Run(t.Context(), 0)
			require.NoError(t, err)
			assert.Equal(t, uint64(42), m.Cell(0), "a cancelled wait loses no byte")
		}
	}
}

func TestInputAndOutputErrorsStopTheRun(t *testing.T) {
	broken := errors.New("broken")
	_, err := load(t, ",", standard, iotest.ErrReader(broken), io.Discard).Run(t.Context(), 0)
	require.ErrorIs(t, err, broken)
	_, err = load(t, "+[.]", standard, nil, writerFunc(func([]byte) (int, error) { return 0, broken })).Run(t.Context(), 0)
	require.ErrorIs(t, err, broken)
}
