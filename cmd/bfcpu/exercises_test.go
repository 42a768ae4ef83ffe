//go:build unix

package main

import (
	"fmt"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/internal/testing/testenv"
	"bfcpu/internal/view/inspect"
	"bfcpu/sim/debug"
	"bfcpu/target"
)

// An exercise is set up by its first command, which the page reads too.
type exercise struct {
	t                     *testing.T
	input, flags, program string
}

var (
	firstCommand = regexp.MustCompile("```sh\n(?:printf (\\w+) \\| )?bfcpu \\w+ (.*) -e '(.*?)'")
	drawnBlock   = regexp.MustCompile("(?m)^<!-- diagram -->\n```text\n(?s:.*?)```\n|^<!-- waveform -->\n(\\|.*\n)+")
	figureTable  = regexp.MustCompile(`(?m)^\| Program \| Flags \|.*\n(\|.*\n)+`)
	// notAFigure is what may hold a digit in an answer: what is checked, and what only names something.
	notAFigure = regexp.MustCompile("(?ms)^```.*?^```|(?-s)^\\|.*|`.*?`|^\\d\\. |[Cc]ell \\d+")
)

// The diagrams and waveforms are blessed. The tables of figures are not, since they hold the reasoning.
func TestManualAnswersAreTheHardwares(t *testing.T) {
	const heading = "\n## "
	questions := strings.Split(readPage(t, "docs/exercises.md"), heading)
	answers := strings.Split(readPage(t, "docs/answers.md"), heading)
	require.Len(t, questions, 1+6)
	require.Len(t, answers, len(questions))
	for n := 1; n < len(questions); n++ {
		title, _, _ := strings.Cut(questions[n], "\n")
		t.Run(title, func(t *testing.T) {
			require.True(t, strings.HasPrefix(answers[n], title+"\n"))
			assert.Equal(t, captures(`(?m)^(\d)\. `, questions[n]), captures(`(?m)^(\d)\. `, answers[n]), "each part has an answer")
			assert.NotRegexp(t, `\d`, notAFigure.ReplaceAllString(answers[n], ""), "a figure belongs in a table, where it is checked")
			m := firstCommand.FindStringSubmatch(questions[n])
			require.NotNil(t, m)
			e := exercise{t, m[1], m[2], m[3]}
			e.checkFigures(tableCells(figureTable.FindString(answers[n])))
			questions[n] = drawnBlock.ReplaceAllStringFunc(questions[n], e.redraw)
			answers[n] = drawnBlock.ReplaceAllStringFunc(answers[n], e.redraw)
		})
	}
	testenv.Golden(t, "docs/exercises.md", strings.Join(questions, heading))
	testenv.Golden(t, "docs/answers.md", strings.Join(answers, heading))
}

// tableCells leaves out the rule under the heading.
func tableCells(table string) (rows [][]string) {
	for _, line := range captures(`(?m)^\|( .*)`, table) {
		rows = append(rows, captures(` *([^|]*?) *\|`, line))
	}
	return rows
}

// checkFigures runs each row's program. A cell is a figure, or a sum and then a figure.
func (e exercise) checkFigures(rows [][]string) {
	require.NotEmpty(e.t, rows)
	require.Equal(e.t, "`"+e.program+"`", rows[1][0], "the first row is the exercise's own program")
	for _, row := range rows[1:] {
		variant := exercise{e.t, e.input, e.flags + " " + strings.Trim(row[1], "`"), strings.Trim(row[0], "`")}
		measured := variant.measure(rows[0])
		for i, name := range rows[0][2:] {
			for _, side := range strings.Split(row[2+i], " = ") {
				if name != "CPI" {
					sum, err := types.Eval(token.NewFileSet(), nil, token.NoPos, strings.ReplaceAll(side, "×", "*"))
					require.NoError(e.t, err)
					side = sum.Value.String()
				}
				assert.Equal(e.t, measured[name], side, "%s of %s", name, row)
			}
		}
	}
}

// measure gives figures by their headings. All but the cycle of a mispredict are what the profile prints.
func (e exercise) measure(wanted []string) map[string]string {
	profile, err := newReader(e.t).enter(fmt.Sprintf("printf '%s' | bfcpu profile %s -e '%s'", e.input, e.flags, e.program))
	require.NoError(e.t, err, profile)
	figures := map[string]string{}
	for name, pattern := range map[string]string{
		"Run cycles": `(\d+) are run cycles`, "Stall cycles": `\n  stall +(\d+)`, "CPI": `\n  CPI +(\S+)`,
		"Instructions": `\n  instructions +(\d+)`, "Mispredicts": `\n  mispredicts +(\d+)`, "Forwards": `\n  forwards +(\d+)`,
		"Mispredicts at address 3": `(\d+) +\S+% +3  `, "Mispredicts at address 4": `(\d+) +\S+% +4  `,
	} {
		figures[name] = strings.Join(captures(pattern, profile), " ")
	}
	if name := "Cycle of the first mispredict"; slices.Contains(wanted, name) {
		e.step(func(cycle int, in pipeline) bool {
			figures[name] = fmt.Sprint(cycle)
			return e.signal(in, "`cpu.core.wrong_guess`") == "1"
		})
	}
	return figures
}

// pipeline is a run in one of its cycles.
type pipeline struct {
	inspect.Session
	program *asm.Program
}

// step shows each cycle to done, counting from the first fetch as the page does, until it returns true.
func (e exercise) step(done func(cycle int, in pipeline) bool) {
	flags, cmd := &machineFlags{}, &cobra.Command{}
	flags.bind(cmd)
	require.NoError(e.t, cmd.ParseFlags(append(strings.Fields(e.flags), "-e", e.program)))
	j, err := flags.load(nil)
	require.NoError(e.t, err)
	chip, err := target.Compile("exercise.b", e.program, j.Settings)
	require.NoError(e.t, err)
	session, err := debug.New(chip.Program, chip.Config, debug.Options{})
	require.NoError(e.t, err)
	defer session.Close()
	for cycle, to := 1, (debug.Move{}); ; cycle++ { // The first move ends at the first fetch.
		require.Less(e.t, cycle, 100, "too long to trace on paper")
		_, err = session.Go(to, func() bool { return true })
		require.NoError(e.t, err)
		to.Cycle = session.State().Cycle + 1
		if done(cycle, pipeline{inspect.Of(session), chip.Program}) {
			return
		}
	}
}

// signal is the value of a net in backquotes, or of a row that the page's Signals has for a stage.
func (e exercise) signal(in pipeline, name string) string {
	if net, found := in.Netlist().Find(strings.Trim(name, "`")); found {
		return fmt.Sprint(in.Node(net.Node))
	}
	for _, stage := range in.Chip().Stages {
		slot := stage.Slots[0]
		switch {
		case !strings.HasPrefix(name, stage.Title+" "):
		case in.Value(slot.Valid) == 0:
			return ""
		case name == stage.Title+" pc":
			return fmt.Sprint(in.Value(slot.PC))
		case name == stage.Title+" cell":
			return fmt.Sprint(in.Value(slot.Operand))
		}
	}
	require.FailNow(e.t, "there is no signal "+name)
	return ""
}

func (e exercise) redraw(block string) string {
	if strings.HasPrefix(block, "<!-- diagram") {
		return "<!-- diagram -->\n```text\n" + e.diagram() + "```\n"
	}
	rows := tableCells(block)
	cycles := rows[0][1:]
	for i := 1; i < len(rows); i++ {
		rows[i] = rows[i][:1]
	}
	e.step(func(cycle int, in pipeline) bool {
		at := slices.Index(cycles, fmt.Sprint(cycle))
		for i := 1; i < len(rows) && at >= 0; i++ {
			rows[i] = append(rows[i], e.signal(in, rows[i][0]))
		}
		return at == len(cycles)-1
	})
	var lines []string
	for _, row := range rows {
		lines = append(lines, "| "+strings.Join(row, " | ")+" |\n")
	}
	return "<!-- waveform -->\n" + strings.Join(slices.Insert(lines, 1, "|---|"+strings.Repeat("--:|", len(cycles))+"\n"), "")
}

// diagram draws the pipeline up to the halt's retirement.
func (e exercise) diagram() (text string) {
	e.step(func(cycle int, in pipeline) bool {
		halt := len(in.program.Words) - 1
		if e.signal(in, "retire pc") != fmt.Sprint(halt) {
			return false
		}
		timeline, err := in.Timeline(cycle)
		require.NoError(e.t, err)
		text = fmt.Sprintf("%-10s", "cycle")
		for n := range cycle {
			text += fmt.Sprintf("%3d", n+1)
		}
		for _, row := range timeline.Rows {
			if row.PC >= halt {
				continue
			}
			line := fmt.Sprintf("\n%d %-10s", row.PC, in.program.Text(row.PC)) + strings.Repeat("   ", row.Column)
			for i, w := range row.Steps {
				letter := in.Chip().Stages[w.Stage].Letter
				if i > 0 && row.Steps[i-1].Stage == w.Stage {
					letter = strings.ToLower(letter)
				}
				line += fmt.Sprintf("%-3s", letter)
			}
			if row.Flushed {
				line += "×"
			}
			text += strings.TrimRight(line, " ")
		}
		return true
	})
	return text + "\n"
}
