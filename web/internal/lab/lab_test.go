package lab

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/machine"
	"bfcpu/web/internal/work"
)

func workOf(source string, level int) work.Work {
	w := work.Default()
	w.Source, w.Machine.Level, w.Machine.Tape = source, level, 64
	return w
}

func loaded(t *testing.T, w work.Work) *Lab {
	t.Helper()
	l := &Lab{}
	list, err := l.load(w)
	require.NoError(t, err)
	require.Nil(t, list.Problem)
	t.Cleanup(l.unload)
	return l
}

// complete makes a move, however many slices a busy machine needs for it.
func complete(t *testing.T, l *Lab, q request) *frame {
	t.Helper()
	for {
		f, err := l.move(q)
		require.NoError(t, err)
		if f.Stop != "busy" {
			return f
		}
		q.Until = "resume"
	}
}

func TestPlacesCountAsTheEditorDoes(t *testing.T) {
	l := &Lab{}
	defer l.unload()
	list, err := l.load(workOf("\uFEFF😀,\né >x+.", 1))
	require.NoError(t, err)
	assert.Equal(t, &listing{Help: list.Help, Slots: 1, Words: []string{"in", ">1 add 1", "out", "halt"}, From: []int{3, 7, 10, 11}, To: []int{4, 10, 11, 11}}, list)

	list, err = l.load(workOf("😀\n😀]", 1))
	require.NoError(t, err)
	assert.Equal(t, 5, *list.Problem.At)
}

func TestImpossibleWorkIsAProblemOfTheListing(t *testing.T) {
	for want, spoil := range map[string]func(*work.Work){
		`“Core” is "quantum", but the choices are scalar, wide`: func(w *work.Work) { w.Machine.CPU = "quantum" },
		"“Cells on the tape” is 0":                              func(w *work.Work) { w.Machine.Tape = 0 },
		"“Level” is 7":                                          func(w *work.Work) { w.Machine.Level = 7 },
		"“Clocks in a UART bit” is 0":                           func(w *work.Work) { w.Machine.ClocksPerBit = 0 },
		"“Clocks in a UART bit” is 2":                           func(w *work.Work) { w.Machine.ClocksPerBit = 2 },
		"takes one character":                                   func(w *work.Work) { w.Machine.EndMarker = "ab" },
		"at most 4 MiB":                                         func(w *work.Work) { w.Input = strings.Repeat("x", work.MaxBytes) },
		"the page takes 524288":                                 func(w *work.Work) { w.Source = strings.Repeat("+", maxWords) },
	} {
		w := workOf("+", 0)
		spoil(&w)
		list, err := new(Lab).load(w)
		require.NoError(t, err)
		assert.Contains(t, list.Problem.Message, want)
	}
}

// Tables and waveforms replay the run, and must leave it as they found it.
func TestLookingChangesNothingOnAnyCore(t *testing.T) {
	for _, cpu := range machine.Names[machine.CPU]() {
		w := workOf(",[->+>++<<]>.>.,.", 1)
		w.Machine.CPU, w.Input, w.Ask = cpu, "\x05z", false
		want, err := measure(measureRequest{Work: w}, func(any) {})
		require.NoError(t, err)

		l, f := loaded(t, w), &frame{}
		var output []byte
		for f.Stop != "halted" {
			before := f.RunCycles
			f = complete(t, l, request{Until: "run", Count: 1, View: view{TableColumns: 12, WaveCycles: 5, Heat: true}})
			require.LessOrEqual(t, f.RunCycles, before+1)
			last := f.Table.Columns[len(f.Table.Columns)-1]
			require.Equal(t, f.Cycle, last.Cycle+uint64(last.Cycles)-1)
			require.Len(t, f.Waves.Rows[0].Values, int(f.Cycle-f.Waves.First)+1)
			output = append(output, f.Output...)
		}
		assert.Equal(t, "\x05\x0az", string(output), cpu)
		assert.Equal(t, []uint64{want.Cycles, want.RunCycles}, []uint64{f.SinceReset, f.RunCycles}, cpu)
	}
}

func TestTableFoldsTheWaitForTheUART(t *testing.T) {
	for _, bytes := range []int{1, 3, 20} {
		f := complete(t, loaded(t, workOf(strings.Repeat(".", bytes), 0)), request{Until: "break", View: view{TableColumns: 12}})
		last := f.Table.Columns[len(f.Table.Columns)-1]
		assert.Equal(t, f.Cycle+1, last.Cycle+uint64(last.Cycles))
		assert.Greater(t, last.Cycles, 150*bytes)
		assert.Greater(t, len(f.Table.Columns), 10)
		assert.Equal(t, "out", f.Table.Rows[0].Words[0].Text)
	}
}

func TestTableKeepsABundleInOrder(t *testing.T) {
	w := workOf(",>+>+>+", 1)
	w.Machine.CPU, w.Ask = "wide", false
	var retired []int
	for _, row := range complete(t, loaded(t, w), request{Until: "break", View: view{TableColumns: 99}}).Table.Rows {
		for _, w := range row.Words {
			if !w.Flushed {
				retired = append(retired, w.PC)
			}
		}
	}
	assert.Greater(t, len(retired), 4)
	assert.IsIncreasing(t, retired[:5])
}

func TestWordsKeepTheirIDsAsTheyMove(t *testing.T) {
	l, step := loaded(t, workOf("+[]", 0)), request{Until: "cycle", View: view{TableColumns: 20}}
	complete(t, l, request{Until: "at", Count: 200})
	before, after := complete(t, l, step).Stages, complete(t, l, step).Stages
	for i := range len(before) - 1 {
		assert.Equal(t, before[i].Words[0].ID, after[i+1].Words[0].ID)
		assert.NotEqual(t, before[i].Words[0].ID, after[i].Words[0].ID)
	}
}

func TestAnEndlessMoveYieldsAndCanBeEnded(t *testing.T) {
	l := loaded(t, workOf("+[]", 0))
	complete(t, l, request{Until: "here"})
	busy, err := l.move(request{Until: "break"})
	require.NoError(t, err)
	assert.Equal(t, "busy", busy.Stop)
	assert.Equal(t, busy.Cycle, complete(t, l, request{Until: "here"}).Cycle)
}

func TestCallsTakeJSON(t *testing.T) {
	l := &Lab{}
	result, err := l.Call("decode", []byte(`"Y2Fm6Q0K"`), nil)
	require.NoError(t, err)
	assert.Equal(t, "café\n", result)
	_, err = l.Call("go", []byte(`{}`), nil)
	assert.EqualError(t, err, "no program is loaded")
	_, err = l.Call("load", []byte(`7`), nil)
	assert.ErrorContains(t, err, "cannot unmarshal number")
}
