//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"github.com/stretchr/testify/require"
)

// debugTerminal is a command on a pseudo-terminal, with an emulator for its screen.
type debugTerminal struct {
	*testing.T
	cmd    *exec.Cmd
	master *os.File
	closed chan struct{} // The command has let go of the terminal, and all that it wrote is on the screen.

	mu     sync.Mutex
	screen *vt.Emulator
	raw    []byte
}

// onDebugTerminal runs bfcpu at 80 by 24. If stdin is nil, the terminal is that too.
func onDebugTerminal(t *testing.T, stdin io.Reader, args ...string) *debugTerminal {
	t.Helper()
	d := &debugTerminal{T: t, cmd: exec.CommandContext(t.Context(), "bfcpu", args...), screen: vt.NewEmulator(80, 24), closed: make(chan struct{})}
	d.cmd.Stdin, d.cmd.Env = stdin, []string{"TERM=xterm-256color", "LANG=C.UTF-8"}
	var err error
	d.master, err = pty.StartWithAttrs(d.cmd, &pty.Winsize{Cols: 80, Rows: 24}, &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 1})
	require.NoError(t, err)
	go func() { _, _ = io.Copy(d.master, d.screen) }() // The emulator's answers to queries.
	go func() {
		defer close(d.closed)
		_, _ = io.Copy(d, d.master) // It ends with EIO.
	}()
	t.Cleanup(func() { // The test's context has ended the command by now.
		_ = d.cmd.Wait()
		_ = d.master.Close()
	})
	return d
}

func (d *debugTerminal) Write(data []byte) (int, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.raw = append(d.raw, data...)
	return d.screen.Write(data)
}

func (d *debugTerminal) text() string {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.screen.String()
}

// press types keys, and waits for a screen that matches.
func (d *debugTerminal) press(keys, pattern string) string {
	d.Helper()
	_, err := d.master.WriteString(keys)
	require.NoError(d, err)
	want := regexp.MustCompile("(?s)" + pattern)
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(5 * time.Millisecond) {
		if screen := d.text(); want.MatchString(screen) {
			return screen
		} else if time.Now().After(deadline) {
			d.Fatalf("after %q, the screen never matched %q:\n%s", keys, pattern, screen)
		}
	}
}

func (d *debugTerminal) resize(width, height int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.screen.Resize(width, height)
	require.NoError(d, pty.Setsize(d.master, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)}))
}

// exit waits for the command to end, and checks that it gave the terminal back.
func (d *debugTerminal) exit(keys string, status int) {
	d.Helper()
	_, err := d.master.WriteString(keys)
	require.NoError(d, err)
	_ = d.cmd.Wait()
	<-d.closed
	require.Equal(d, status, d.cmd.ProcessState.ExitCode(), d.text())
	require.False(d, d.screen.IsAltScreen())
	require.False(d, d.screen.CursorHidden())
}

const debugOpening = `the program starts here.*\? help`

func TestDebugStepsBothWays(t *testing.T) {
	d := onDebugTerminal(t, nil, "debug", "-O0", "-e", "++[>+++<-]>.")
	d.press("", `1▸ \+\+\[>\+\+\+<-\]>\..*fetch +0 +add 1.*`+debugOpening)
	d.press("....", `retire +0 +add 1 +cell 0 ← 1`)
	d.press(strings.Repeat("s", 16), `flushed.*flushed.*flushed.*mispredict.*\[  0\] +6 `)
	d.press("SS", `retire +7 +<1 move.*\[  1\] +6 `)
	d.press(",", `retire +6 +add 1.*value +1 \[  5\]`)
	d.press("\t", `F  D  R  X  W`)
	d.press("\t\tc", `halted.*Output 1 byte.*\\x06`)
	d.press("C", `Output 0 bytes.*`+debugOpening)
	d.press("?", `one cycle forward, back`)
	d.exit("qq", exitOK)
}

func TestDebugBreakpointsAndWatches(t *testing.T) {
	program := filepath.Join(t.TempDir(), "count.b")
	require.NoError(t, os.WriteFile(program, []byte(",\n[\n  >>+++<<\n  .-\n]!\x02"), 0o600))
	d := onDebugTerminal(t, nil, "debug", program, "--end-marker", "!", "--break", "4")
	d.press("", debugOpening)
	d.press("c", `●4▸.*\[  2\] +0 +3 .*breakpoint at 4:3`)
	d.press("w2\rc", `watch: cell 2 went from 3 to 6`)
	d.press("dc", `halted`)
	d.press("w2\rC", `watch: cell 2 went from 3 to 6`)
	d.press("C", `watch: cell 2 went from 0 to 3`)
	d.exit("\x03", exitOK)
}

func TestDebugBreaksOnHashOnlyByChoice(t *testing.T) {
	d := onDebugTerminal(t, nil, "debug", "-O0", "-e", "++#>+++ ##-", "--break-on-hash")
	d.press("", debugOpening)
	d.press("c", `breakpoint at 1:4`)
	d.press("c", `breakpoint at 1:11`)
	d.exit("q", exitOK)

	d = onDebugTerminal(t, nil, "debug", "-O0", "-e", "++#>+++ ##-")
	d.press("", debugOpening)
	d.press("c", `halted`)
	d.exit("q", exitOK)

	d = onDebugTerminal(t, nil, "debug", "-e", "+#+", "--dialect", "calico", "--break-on-hash")
	d.exit("", exitBadInput)
}

func TestDebugInput(t *testing.T) {
	const cat = ",[.[-],]"
	file := filepath.Join(t.TempDir(), "input")
	require.NoError(t, os.WriteFile(file, []byte("filed"), 0o600))
	for want, d := range map[string]*debugTerminal{
		`filed +│filed\(end\)`: onDebugTerminal(t, nil, "debug", "-e", cat, "--input", file),
		`piped +│piped\(end\)`: onDebugTerminal(t, strings.NewReader("piped"), "debug", "-e", cat),
	} {
		d.press("", debugOpening)
		d.press("c", `halted.*`+want)
		d.exit("q", exitOK)
	}

	d := onDebugTerminal(t, strings.NewReader(cat), "debug", "-")
	d.press("", debugOpening)
	d.press("c", `input:`)
	d.press("typed\r", `typed +│typed\\n.*input:`)
	d.press("\x04", `halted`)
	d.exit("q", exitOK)
}

func TestDebugStaysResponsiveInAnEndlessRun(t *testing.T) {
	d := onDebugTerminal(t, nil, "debug", "-e", "+[>+<]")
	d.press("", debugOpening)
	d.press("c", `running.*million cycles a second`)
	d.resize(10, 3)
	d.press("", `^Too small`)
	d.resize(120, 40)
	d.press("", `running.*Pipeline.*Esc stops`)
	d.press("\x03", `paused.*stopped`)
	d.press("g70000\r", `cycle 70,000 `)
	d.press("c", `running`)
	require.NoError(t, d.cmd.Process.Signal(syscall.SIGTERM))
	d.exit("", exitInterrupted)
}

// Some terminal libraries ask for the background colour as they load, which would delay and garble every command.
func TestOtherCommandsDoNotQueryTheTerminal(t *testing.T) {
	d := onDebugTerminal(t, nil, "ref", "-e", "++++++[>+++++++++<-]>.")
	d.exit("", exitOK)
	require.Equal(t, "6", string(d.raw))
}

func TestProfileAfterCtrlC(t *testing.T) {
	d := onDebugTerminal(t, nil, "profile", "-e", "++++++[>+++++++++<-]>.[]")
	d.press("", `^6`)
	d.exit("\x03", exitInterrupted)
	cycles := regexp.MustCompile(`of which (\d+) are run cycles`).FindSubmatch(d.raw)
	require.NotNil(t, cycles, d.text())
	require.Regexp(t, `\n`+string(cycles[1])+` +100.0 .*\(the whole run\)`, string(d.raw))
}
