package link

import (
	"errors"
	"fmt"
	"io"
	"syscall"
	"time"
)

// line turns a port into channels, so that one loop can wait for it, the
// program's input and the clock, and no stuck port can hang that loop.
type line struct {
	port io.ReadWriteCloser
	baud int

	incoming chan []byte
	outgoing chan []byte
	unsent   []byte        // What outgoing has not taken yet.
	broken   chan error    // Has room for the reader's error and the writer's.
	written  chan struct{} // Closed when the writer has finished.
	closed   chan struct{}

	heard  int
	sample []byte // The first bytes heard, to show a user what is on the port.
}

func newLine(port io.ReadWriteCloser, baud int) *line {
	l := &line{
		port: port, baud: baud,
		incoming: make(chan []byte), outgoing: make(chan []byte), broken: make(chan error, 2),
		written: make(chan struct{}), closed: make(chan struct{}),
	}
	go l.read()
	go l.write()
	return l
}

func (l *line) read() {
	buffer := make([]byte, 4096)
	for {
		n, err := l.port.Read(buffer)
		select {
		case l.incoming <- append([]byte(nil), buffer[:n]...):
		case <-l.closed:
			return
		}
		if err != nil {
			l.fail(err)
			return
		}
	}
}

func (l *line) write() {
	defer close(l.written)
	for data := range l.outgoing {
		for len(data) > 0 {
			n, err := l.port.Write(data)
			if err != nil && !errors.Is(err, syscall.EINTR) {
				l.fail(err)
				return
			}
			data = data[n:]
		}
	}
}

// fail does not wrap the cause, lest the port's broken pipe pass for that of the program's output.
func (l *line) fail(cause error) {
	l.broken <- fmt.Errorf("the port has gone; was the board unplugged? (%s)", cause.Error())
}

func (l *line) note(data []byte) {
	const sampleBytes = 24
	l.heard += len(data)
	l.sample = append(l.sample, data[:min(len(data), sampleBytes-len(l.sample))]...)
}

// timeFor is how long that many bytes take to cross.
func (l *line) timeFor(bytes int) time.Duration {
	const frameBits = 10
	return time.Duration(bytes) * frameBits * time.Second / time.Duration(l.baud)
}

// close gives the last bytes a moment to leave.
func (l *line) close() error {
	patience := time.After(time.Second)
	select {
	case l.outgoing <- l.unsent:
		close(l.outgoing)
		select {
		case <-l.written:
		case <-patience:
		}
	case <-l.written:
	case <-patience:
		close(l.outgoing)
	}
	close(l.closed)
	return l.port.Close()
}
