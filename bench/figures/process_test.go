//go:build unix

package figures

import (
	"bytes"
	"fmt"
	"os/exec"
	"runtime"
	"syscall"
)

// usage is what one whole process took and gave.
type usage struct {
	seconds        float64 // Of CPU, in all its threads and children, which other load on the machine hardly moves.
	megabytes      float64 // At its peak.
	stdout, stderr []byte
	status         int
}

// execute runs a command, which must exit with the given status.
func execute(status int, input []byte, name string, args ...string) (usage, error) {
	u, err := executeAny(input, name, args...)
	if err == nil && u.status != status {
		return usage{}, fmt.Errorf("%s %v: exit status %d\n%s", name, args, u.status, u.stderr)
	}
	return u, err
}

// executeAny runs a command, which may exit with any status.
func executeAny(input []byte, name string, args ...string) (usage, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(input), &stdout, &stderr
	err := cmd.Run()
	state := cmd.ProcessState
	if state == nil {
		return usage{}, err
	}
	u := usage{seconds: (state.UserTime() + state.SystemTime()).Seconds(), stdout: stdout.Bytes(), stderr: stderr.Bytes(), status: state.ExitCode()}
	if r, ok := state.SysUsage().(*syscall.Rusage); ok {
		if u.megabytes = float64(r.Maxrss) / 1e6; runtime.GOOS != "darwin" {
			u.megabytes *= 1024
		}
	}
	return u, nil
}

// succeed runs each command in turn, and adds up their time.
func succeed(commands ...[]string) (total usage, err error) {
	for _, command := range commands {
		spent := total.seconds
		if total, err = execute(0, nil, command[0], command[1:]...); err != nil {
			break
		}
		total.seconds += spent
	}
	return total, err
}
