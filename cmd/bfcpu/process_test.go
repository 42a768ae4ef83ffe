//go:build unix

package main

import (
	"context"
	"os/exec"
	"testing"
	"time"
)

// process is killed when the test ends, or has plainly hung.
func process(t *testing.T, name string, args ...string) *exec.Cmd {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	cmd := exec.CommandContext(ctx, name, args...)
	t.Cleanup(func() {
		cancel()
		_ = cmd.Wait()
	})
	return cmd
}
