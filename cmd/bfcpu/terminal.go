package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// shareTerminal wraps the writer of a program's output. If that shares a terminal
// with our messages, they start on a line of their own from now on.
func shareTerminal(cmd *cobra.Command, output io.Writer) io.Writer {
	if !isTerminal(cmd.OutOrStdout()) || !isTerminal(cmd.ErrOrStderr()) {
		return output
	}
	tracked := &lineTracker{Writer: output}
	cmd.Root().SetErr(messageWriter{cmd.ErrOrStderr(), tracked})
	return tracked
}

// lineTracker knows whether what passed through it left a line unfinished.
type lineTracker struct {
	io.Writer
	midLine bool
}

func (t *lineTracker) Write(data []byte) (int, error) {
	if len(data) > 0 {
		t.midLine = data[len(data)-1] != '\n'
	}
	return t.Writer.Write(data)
}

// messageWriter finishes the program's line before it writes.
type messageWriter struct {
	io.Writer
	output *lineTracker
}

func (m messageWriter) Write(data []byte) (int, error) {
	if m.output.midLine {
		m.output.midLine = false
		if _, err := io.WriteString(m.Writer, "\n"); err != nil {
			return 0, err
		}
	}
	return m.Writer.Write(data)
}
