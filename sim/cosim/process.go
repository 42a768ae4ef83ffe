package cosim

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"bfcpu/internal/files/safetext"
)

// transcript keeps the beginning of what a tool prints, where the first error is.
type transcript struct{ text []byte }

func (t *transcript) Write(p []byte) (int, error) {
	const most = 32 << 10
	t.text = append(t.text, p[:min(len(p), most-len(t.text))]...)
	return len(p), nil
}

func (t *transcript) String() string {
	const maxLines = 30
	var b strings.Builder
	for i, line := range strings.Split(strings.TrimSpace(string(t.text)), "\n") {
		if i < maxLines && line != "" {
			b.WriteString("\n  " + safetext.Line(strings.ReplaceAll(line, "\t", " ")))
		}
	}
	return b.String()
}

func command(ctx context.Context, dir, tool string, args ...string) (*exec.Cmd, *transcript) {
	cmd, said := exec.CommandContext(ctx, tool, args...), &transcript{}
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, said, said
	// A compiler's own temporary files go with ours. An outer make's flags are not meant for this one.
	cmd.Env = append(cmd.Environ(), "TMPDIR="+dir, "MAKEFLAGS=--silent")
	cmd.WaitDelay = time.Second // A tool's children can outlive it, and hold its output open.
	return cmd, said
}

func run(ctx context.Context, dir, tool string, args ...string) (string, error) {
	cmd, said := command(ctx, dir, tool, args...)
	if err := cmd.Run(); err != nil {
		return "", fmt.Errorf("%s failed (%w):%v", tool, err, said)
	}
	return said.String(), nil
}

// process is a bench that is running.
type process struct {
	cmd  *exec.Cmd
	said *transcript
	dump *os.File
}

// start runs a bench, for which dump.vcd leads into a pipe.
func start(ctx context.Context, dir string, args []string) (*process, error) {
	if err := os.Symlink("/dev/fd/3", filepath.Join(dir, "dump.vcd")); err != nil {
		return nil, err
	}
	dump, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirs.Close()
	p := &process{dump: dump}
	p.cmd, p.said = command(ctx, dir, args[0], args[1:]...)
	p.cmd.ExtraFiles = []*os.File{theirs}
	if err := p.cmd.Start(); err != nil {
		return nil, errors.Join(err, dump.Close())
	}
	return p, nil
}

// stop ends the bench. To an error in reading its dump, it adds what the bench said, which may be the cause.
func (p *process) stop(err error) error {
	_ = p.cmd.Process.Kill()
	_ = p.cmd.Wait()
	_ = p.dump.Close()
	if err != nil {
		return fmt.Errorf("%w%v", err, p.said)
	}
	return nil
}
