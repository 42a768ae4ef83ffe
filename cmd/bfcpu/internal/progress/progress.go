// Package progress shows a line of status on a terminal that a program's own
// output may share, and never lets the two mix.
package progress

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"
)

const (
	patience = time.Second // A run shorter than this shows nothing.
	interval = time.Second / 4
)

// Terminal controls. Index moves down a line, scrolling if it must, and keeps the column.
const (
	eraseLine = "\r\x1b[K"
	stepBelow = "\x1bD\x1b[A\x1b7\x1bD"
	stepBack  = "\x1b8"
)

// Line is the status line. It is also the writer for the program's output,
// which is how it knows where the cursor is.
type Line struct {
	output, terminal io.Writer
	width            func() int // Zero if there is no terminal to draw on.
	now              func() time.Time

	shared, relayed bool // The output may reach the terminal; and if so, through another process.
	column          int  // Bytes since the output's last newline.
	steered         bool // The program moves the cursor itself, so no place is safe.
	shown           bool
	text            string
	due             time.Time // Zero until the next Update starts the wait.
}

// New returns a line that draws on stderr, if that is a terminal.
func New(stdout, stderr io.Writer) *Line {
	l := &Line{output: stdout, terminal: stderr, width: func() int { return 0 }, now: time.Now, shared: true}
	if f, ok := stderr.(*os.File); ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" {
		l.width = func() int {
			if width, _, _ := term.GetSize(int(f.Fd())); width > 0 {
				return width
			}
			return 80
		}
	}
	if f, ok := stdout.(*os.File); ok && !term.IsTerminal(int(f.Fd())) {
		info, err := f.Stat()
		l.relayed = err != nil || info.Mode()&(os.ModeNamedPipe|os.ModeSocket) != 0
		l.shared = l.relayed
	}
	return l
}

// Write passes on the program's output, with the status out of its way.
func (l *Line) Write(data []byte) (int, error) {
	if !l.shared {
		return l.output.Write(data)
	}
	wasShown := l.shown
	l.erase()
	n, err := l.output.Write(data)
	if i := bytes.LastIndexByte(data, '\n'); i >= 0 {
		l.column = -i - 1
	}
	l.column += len(data)
	l.steered = l.steered || bytes.IndexByte(data, 0x1b) >= 0
	if !l.relayed && wasShown {
		l.draw()
	} else if settled := l.now().Add(interval); l.relayed && !l.due.IsZero() && settled.After(l.due) {
		l.due = settled // The other process needs time to print it.
	}
	return n, err
}

// Update shows a new status, if one is due.
func (l *Line) Update(status func() string) {
	if now := l.now(); l.due.IsZero() {
		l.due = now.Add(patience)
	} else if !now.Before(l.due) {
		l.due, l.text = now.Add(interval), status()
		l.draw()
	}
}

// Hide takes the status away for a while, as before the user types or the command ends.
func (l *Line) Hide() {
	l.erase()
	l.due = time.Time{}
}

func (l *Line) draw() {
	// At the right margin, any movement would make the terminal forget that it is about to wrap.
	if width := l.width(); width > 1 && !l.steered && (l.column == 0 || l.column%width != 0) {
		l.put(l.text[:min(len(l.text), width-1)])
		l.shown = true
	}
}

func (l *Line) erase() {
	if l.shown {
		l.put("")
		l.shown = false
	}
}

// put replaces the status, below any unfinished line, and leaves the cursor where it was.
func (l *Line) put(text string) {
	if l.column == 0 {
		fmt.Fprint(l.terminal, eraseLine+text+"\r")
	} else {
		fmt.Fprint(l.terminal, stepBelow+eraseLine+text+stepBack)
	}
}
