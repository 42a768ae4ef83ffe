package progress

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/stretchr/testify/require"
)

// screen is a small terminal that both streams go to, with a clock that the test moves.
type screen struct {
	*vt.Emulator
	clock time.Time
}

func (s *screen) Write(p []byte) (int, error) {
	_, err := s.Emulator.Write(bytes.ReplaceAll(p, []byte("\n"), []byte("\r\n")))
	return len(p), err
}

func (s *screen) text() string {
	lines := strings.Split(s.String(), "\n")
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " \r")
	}
	return strings.TrimRight(strings.Join(lines, "\n"), "\n")
}

func newLine() (*Line, *screen) {
	s := &screen{Emulator: vt.NewEmulator(12, 3), clock: time.Unix(1, 0)}
	l := New(s, s)
	l.width, l.now = s.Width, func() time.Time { return s.clock }
	return l, s
}

func (s *screen) after(d time.Duration, l *Line, status string) {
	s.clock = s.clock.Add(d)
	l.Update(func() string { return status })
}

func write(t *testing.T, l *Line, text string) {
	_, err := io.WriteString(l, text)
	require.NoError(t, err)
}

func TestStatusStaysBelowTheOutput(t *testing.T) {
	l, s := newLine()
	s.after(0, l, "early")
	s.after(patience/2, l, "early")
	require.Empty(t, s.text())

	s.after(patience, l, "a long status line")
	require.Equal(t, "a long stat", s.text())
	write(t, l, "one\ntwo\nth")
	require.Equal(t, "two\nth\na long stat", s.text())
	write(t, l, "ree")
	s.after(interval, l, "later")
	require.Equal(t, "two\nthree\nlater", s.text())
	l.Hide()
	write(t, l, "!")
	require.Equal(t, "two\nthree!", s.text())
}

func TestOutputWrapsAtTheMarginUndisturbed(t *testing.T) {
	l, s := newLine()
	s.after(0, l, "")
	for _, c := range "abcdefghijklmn" {
		s.after(patience, l, "status")
		write(t, l, string(c))
	}
	l.Hide()
	require.Equal(t, "abcdefghijkl\nmn", s.text())
}

func TestAProgramThatMovesTheCursorIsLeftAlone(t *testing.T) {
	l, s := newLine()
	s.after(0, l, "")
	write(t, l, "a\nb\x1b[H")
	s.after(patience, l, "status")
	require.Equal(t, "a\nb", s.text())
}

func TestNothingIsDrawnWithoutATerminal(t *testing.T) {
	var stderr bytes.Buffer
	l := New(io.Discard, &stderr)
	l.due = time.Unix(1, 0)
	l.Update(func() string { return "status" })
	l.Hide()
	require.Empty(t, stderr.String())
}
