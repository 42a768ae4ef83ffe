//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
	"bfcpu/internal/view/inspect"
	"bfcpu/machine"
	"bfcpu/sim/debug"
	"bfcpu/target"
)

const tutorialProgram = "++[>+++<-]>."

func readDoc(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", name))
	if !testenv.Blessing() {
		require.NoError(t, err)
	}
	return string(text)
}

func TestTutorialDiagramsAndFigures(t *testing.T) {
	var table string
	for level := range 3 {
		settings := target.For(machine.Default())
		settings.Level = level
		chip, err := target.Compile("six.b", tutorialProgram, settings)
		require.NoError(t, err)
		program := chip.Program
		session, err := debug.New(program, chip.Config, debug.Options{})
		require.NoError(t, err)
		defer session.Close()
		goTo := func(m debug.Move) {
			_, err := session.Go(m, func() bool { return true })
			require.NoError(t, err)
		}

		goTo(debug.Move{Until: debug.AtCommand, Command: strings.IndexByte(tutorialProgram, '.')})
		for program.Disassemble(session.State().PC) != "halt" {
			goTo(debug.Move{Until: debug.NextWord})
		}
		inspector := inspect.Of(session)
		timeline, err := inspector.Timeline(100)
		require.NoError(t, err)
		testenv.Golden(t, fmt.Sprintf("docs/img/pipeline-O%d.svg", level), timelinePicture(program, inspector.Chip(), timeline))

		goTo(debug.Move{Until: debug.NextBreak})
		s := session.State()
		table += fmt.Sprintf("| `-O%d` | %d | %d | %d | %d | %d |\n", level, len(program.Words), s.Work, s.Guess, s.Pause, s.RunCycles())
	}
	rows := regexp.MustCompile("(?m)(^\\| `-O.*\n)+")
	require.Regexp(t, rows, readDoc(t, "tutorial.md"))
	testenv.Golden(t, "docs/tutorial.md", rows.ReplaceAllLiteralString(readDoc(t, "tutorial.md"), table))
}

func TestTutorialScreenshot(t *testing.T) {
	const name = "img/debugger.svg"
	d := onDebugTerminal(t, nil, "debug", "-O0", "-e", tutorialProgram)
	d.press("", debugOpening)
	d.press(strings.Repeat("s", 17), `mispredict`)
	picture := func() string {
		d.mu.Lock()
		defer d.mu.Unlock()
		return screenPicture(d.screen)
	}
	// The rest of the frame may still be on its way.
	patience := 2 * time.Minute
	if testenv.Blessing() { // A picture that has changed never matches, and takes all of this.
		patience = 5 * time.Second
	}
	for deadline := time.Now().Add(patience); picture() != readDoc(t, name) && time.Now().Before(deadline); {
		time.Sleep(10 * time.Millisecond)
	}
	testenv.Golden(t, "docs/"+name, picture())
}

func TestTutorialTableOfCoresAndGuesses(t *testing.T) {
	var table string
	for _, cpu := range machine.Names[machine.CPU]() {
		table += "| `" + cpu + "` |"
		for _, guess := range machine.Names[machine.Guess]() {
			out, err := exec.CommandContext(t.Context(), "bfcpu", "profile", "example:fibonacci.b", "--cpu", cpu, "--guess", guess).CombinedOutput()
			require.NoError(t, err, "%s", out)
			table += " " + regexp.MustCompile(`(\d+) are run cycles`).FindStringSubmatch(string(out))[1] + " |"
		}
		table += "\n"
	}
	rows := regexp.MustCompile("(?m)^\\| `scalar` .*\n.*\n")
	require.Regexp(t, rows, readDoc(t, "tutorial.md"))
	testenv.Golden(t, "docs/tutorial.md", rows.ReplaceAllLiteralString(readDoc(t, "tutorial.md"), table))
}
