// Package tool finds, installs and runs the FPGA tools: native ones, or their
// YoWASP builds, which are WebAssembly and come from PyPI.
package tool

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"bfcpu/internal/files/safetext"
)

// Kind says where a tool comes from.
type Kind string

// The kinds. To Find, Any means native if there is one, and else YoWASP.
const (
	Any    Kind = ""
	Native Kind = "native"
	YoWASP Kind = "yowasp"
)

// Tool is a program that was found.
type Tool struct {
	Name string // The native program's.
	Path string // Absolute, since tools run in another folder.
	Kind Kind
}

// stopGrace is how long an interrupted tool gets to clean up before it is killed.
const stopGrace = 2 * time.Second

// Command prepares a run that ends when ctx does.
func (t Tool) Command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, t.Path, args...)
	cmd.WaitDelay = stopGrace
	cmd.Cancel = func() error {
		if cmd.Process.Signal(os.Interrupt) != nil { // Windows has no signals.
			return cmd.Process.Kill()
		}
		return nil
	}
	return cmd
}

// Failure is a tool that ended badly.
type Failure struct {
	Tool  string
	Cause error
	Lines []string // Those of its output that matter.
}

func (f *Failure) Error() string {
	return strings.Join(append([]string{fmt.Sprintf("%s failed (%v)", f.Tool, f.Cause)}, f.Lines...), "\n    ")
}

// Run runs the tool in dir, with its command line and all its output in the file
// named log there. It returns that output.
func (t Tool) Run(ctx context.Context, dir, log string, args ...string) (string, error) {
	file, err := os.Create(filepath.Join(dir, log))
	if err != nil {
		return "", err
	}
	defer file.Close()
	fmt.Fprintf(file, "$ %s %s\n", filepath.Base(t.Path), strings.Join(args, " "))
	cmd := t.Command(ctx, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, file, file
	runErr := cmd.Run()
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	data, err := os.ReadFile(file.Name())
	_, output, _ := strings.Cut(string(data), "\n")
	if runErr != nil {
		return output, &Failure{t.Name, runErr, Excerpt(output)}
	}
	return output, err
}

var errorLine = regexp.MustCompile(`(?i)(^|[\s:.])\w*(error|exception):|^terminate called|what\(\):`)

// Excerpt picks the lines of a log that say why a tool failed: its errors with
// the indented lines that continue them or, if it has none, its end.
func Excerpt(log string) []string {
	const most, longest = 8, 300
	var all, picked []string
	continues := false
	for line := range strings.Lines(log) {
		indented := line[0] == ' ' || line[0] == '\t'
		if line = strings.Join(strings.Fields(line), " "); line == "" {
			continue
		}
		if len(line) > longest {
			line = line[:longest] + "..."
		}
		all = append(all, safetext.Line(line))
		if continues = errorLine.MatchString(line) || continues && indented; continues {
			picked = append(picked, safetext.Line(line))
		}
	}
	if picked == nil {
		return all[max(len(all)-most, 0):]
	}
	return picked[:min(len(picked), most)]
}
