package check

import (
	"bytes"
	"io"
	"sync"
)

// split gives two readers that each see all of r, at their own pace.
func split(r io.Reader) (io.Reader, io.Reader) {
	s := &splitter{source: r}
	return branch{s, 0}, branch{s, 1}
}

type splitter struct {
	sync.Mutex
	source io.Reader
	unread [2]bytes.Buffer
	err    error
}

type branch struct {
	*splitter
	side int
}

func (b branch) Read(p []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	if b.unread[b.side].Len() > 0 {
		return b.unread[b.side].Read(p)
	}
	if b.err != nil {
		return 0, b.err
	}
	// Both sides ask for as much as the board does, so that its cycle count
	// does not depend on which of them came first.
	chunk := make([]byte, 1<<16)
	n, err := b.source.Read(chunk)
	b.unread[0].Write(chunk[:n])
	b.unread[1].Write(chunk[:n])
	if b.err = err; n == 0 {
		return 0, err
	}
	return b.unread[b.side].Read(p)
}
