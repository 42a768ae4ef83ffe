package lab

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/web/internal/work"
)

func TestCyclesCountFromTheFirstFetch(t *testing.T) {
	l, v := loaded(t, workOf("++++++++", 0)), view{TableColumns: 20, WaveCycles: 20}
	f := complete(t, l, request{Until: "at", Count: 10, View: v})
	assert.Equal(t, []uint64{10, 1, 1}, []uint64{f.Cycle, f.Table.Columns[0].Cycle, f.Waves.First})
	assert.Equal(t, 5, f.Stages[4].Words[0].PC, "instruction n retires in cycle n+5")
	assert.NotContains(t, f.Message, "no cycle")

	assert.Equal(t, "the run has no cycle 5,000, so this is the nearest; the program has halted", complete(t, l, request{Until: "at", Count: 5000}).Message)
	f = complete(t, l, request{Until: "at"})
	assert.Equal(t, uint64(1), f.Cycle)
	assert.Contains(t, f.Message, "no cycle 0")
	assert.Equal(t, "the pipeline is filling", complete(t, l, request{Until: "cycle"}).Message)
}

func TestAllOutputComesOnceEvenFromOneLongMove(t *testing.T) {
	w := workOf("+++[>-[>-[.-]<-]<-]", 1)
	w.Machine.ClocksPerBit = 4
	var want, got []byte
	for i := range 3 * 255 * 255 {
		want = append(want, byte(255-i%255))
	}
	l := loaded(t, w)
	require.NoError(t, l.run.carryOut(request{Until: "break"}, l.run.collecting(func() bool { return true })))
	for _, q := range []request{{Until: "here"}, {Until: "at", Count: 1000}, {Until: "break"}} {
		got = append(got, complete(t, l, q).Output...)
	}
	assert.Equal(t, want, got)
}

func TestAHashIsABreakpointByChoice(t *testing.T) {
	l := loaded(t, workOf("+#+", 0))
	assert.Equal(t, "halted", complete(t, l, request{Until: "break"}).Stop)
	assert.Equal(t, "breakpoint at line 1, column 3", complete(t, l, request{Until: "break", Backward: true, Hashes: true}).Message)
}

func TestEachOfManyHashesStopsTheRunOnce(t *testing.T) {
	l := loaded(t, workOf(strings.Repeat("+++#++++#", 40), 0))
	for i := range 80 {
		f := complete(t, l, request{Until: "break", Hashes: true})
		require.Equal(t, []any{"breakpoint", 7*(i/2) + 3 + 4*(i%2)}, []any{f.Stop, f.PC})
	}
}

func TestASourceInAnotherDialectIsNoticed(t *testing.T) {
	cure := func(text string, m work.Machine) string {
		l := &Lab{}
		defer l.unload()
		m.Level, m.Tape, m.Start = 0, 64, 0
		list, err := l.load(work.Work{Source: text, Machine: m})
		require.NoError(t, err)
		if list.Misread == nil {
			return ""
		}
		return list.Misread.Dialect
	}
	machines := map[string]work.Machine{}
	for _, d := range newCatalogue().Dialects {
		machines[d.Name] = d.Machine
	}
	for _, e := range newCatalogue().Examples {
		assert.Empty(t, cure(e.Source, machines[e.Dialect]), e.Name)
		if e.Dialect == "default" {
			assert.Equal(t, "default", cure(e.Source, machines["p2"]), e.Name)
		}
	}
	assert.Equal(t, "default", cure("1) +++.", machines["p2"]))
	assert.Equal(t, "default", cure("# +++.", machines["calico"]))
	assert.Equal(t, "p2", cure("R(R)L r'", machines["default"]))
	for _, text := range []string{"", "Hello (world)!", "+[ R"} {
		assert.Empty(t, cure(text, machines["default"]), text)
	}
}

func TestHelpTellsTheMoveTheOperationAndTheBranch(t *testing.T) {
	l := &Lab{}
	defer l.unload()
	list, err := l.load(workOf(",[>>+<<-]", 1))
	require.NoError(t, err)
	assert.Equal(t, "Branches past the end of the loop if the cell is zero.", list.Help["test ["])
	assert.Equal(t, "Moves the head 2 cells left. Adds the constant to the cell. Branches back to the start of the loop unless the cell is zero.",
		list.Help["<2 add -1 ]"])
}

func TestAdviceNamesControlsThatThePageHas(t *testing.T) {
	panes, err := filepath.Glob("../../src/panes/*.tsx")
	require.NoError(t, err)
	var page []byte
	for _, pane := range panes {
		text, err := os.ReadFile(pane)
		require.NoError(t, err)
		page = append(page, text...)
	}
	for flag, label := range controls {
		assert.True(t, strings.Contains(string(page), `label="`+label+`"`), "no control for %s", flag)
	}
	assert.Contains(t, complete(t, loaded(t, workOf("<+", 0)), request{Until: "break"}).Message, "“Starting cell” set to 63 leaves room")
	assert.Equal(t, "“Baud” is wrong at -O2; see 'bfcpu build --program-words', or a fresh-start",
		reworded("--baud is wrong at -O2; see 'bfcpu build --program-words', or a fresh-start"))
}

func TestEveryCallPlacesABracketErrorAsTheEditorDoes(t *testing.T) {
	w := workOf("+\n +]", 0)
	list, err := new(Lab).load(w)
	require.NoError(t, err)
	assert.Equal(t, "line 2, column 3: unmatched ]: no [ opens it", list.Problem.Message)
	for method, args := range map[string]any{"verilog": w, "measure": measureRequest{Work: w}, "dump": dumpRequest{Work: w}, "onBoard": boardRequest{Work: w}} {
		text, err := json.Marshal(args)
		require.NoError(t, err)
		_, err = new(Lab).Call(method, text, nil)
		assert.EqualError(t, err, list.Problem.Message, method)
	}
}

func TestABubbleShowsNoLeftovers(t *testing.T) {
	for _, s := range complete(t, loaded(t, workOf("+", 0)), request{Until: "here"}).Stages[1:] {
		for _, w := range s.Wires {
			assert.Equal(t, len(s.Words) == 0 && w.Name != "acc", w.Value == "", "%s %s", s.Name, w.Name)
		}
	}
}

func TestTheWideCoreShowsBundlesLanesAndValues(t *testing.T) {
	w := workOf("+>++>+++>++++>+", 1)
	w.Machine.CPU = "wide"
	l := loaded(t, w)
	at := func(cycle uint64) *frame {
		return complete(t, l, request{Until: "at", Count: cycle, View: view{TableColumns: 20}})
	}
	f := at(1)
	assert.Len(t, f.Stages[0].Words, 4)
	assert.Len(t, f.Table.Rows[0].Words, 4)
	assert.Equal(t, f.Stages[0].Words[1].ID, at(2).Stages[1].Words[1].ID)
	assert.Equal(t, tapeLane{Read: &cellValue{2, "0"}}, at(3).Lanes[2])
	f = at(6)
	assert.Equal(t, tapeLane{Write: &cellValue{2, "3"}}, f.Lanes[2])
	assert.Equal(t, "4", f.Stages[5].Words[3].Value)
	assert.Equal(t, tableRow{
		Words:  []tableWord{{0, "add 1", false}, {1, ">1 add 2", false}, {2, ">2 add 3", false}, {3, ">3 add 4", false}},
		Stages: []int{0, 1, 2, 3, 4, 5},
	}, f.Table.Rows[0])
}

func TestThePredictorIsShownAsItLearns(t *testing.T) {
	w := workOf("+++[-]", 1)
	w.Machine.Guess, w.Machine.Forwarding = "counters", "off"
	l := loaded(t, w)
	f := complete(t, l, request{Until: "at", Count: 3})
	assert.Equal(t, predictor{
		Kind: "bimodal (two-bit)", Stage: "decode", Entries: f.Predictor.Entries,
		States:     []string{"strongly not zero", "weakly not zero", "weakly zero", "strongly zero"},
		Prediction: &prediction{PC: 1, Text: "add -1 ]", Taken: true, Entry: &entry{1, "weakly not zero"}},
	}, f.Predictor)
	var updates []entry
	for ; f.Stop != "halted"; f = complete(t, l, request{Until: "cycle"}) {
		if u := f.Predictor.Update; u != nil {
			updates = append(updates, *u)
		}
	}
	assert.Equal(t, []entry{{0, "strongly not zero"}, {1, "strongly not zero"}, {1, "weakly not zero"}}, updates)
}

func TestEveryPredictorIsShownOnEveryCore(t *testing.T) {
	for _, cpu := range newCatalogue().CPUs {
		for _, guess := range newCatalogue().Guesses {
			w := workOf("+++[>+<-]>[-]", 0)
			w.Machine.CPU, w.Machine.Guess = cpu.Name, guess
			l, f := loaded(t, w), &frame{}
			var predictions int
			var history string
			for f.Stop != "halted" {
				f = complete(t, l, request{Until: "cycle"})
				if p := f.Predictor.Prediction; p != nil {
					predictions, history = predictions+1, max(history, f.Predictor.History)
					assert.Contains(t, p.Text, "test")
					assert.False(t, guess == "not-taken" && p.Taken, cpu.Name)
				}
			}
			assert.GreaterOrEqual(t, predictions, 8, "%s %s", cpu.Name, guess)
			assert.Equal(t, guess == "history", strings.Contains(history, "1"), "%s %s", cpu.Name, guess)
		}
	}
}
