// Package asyncread reads a program's input without blocking the caller. A pipe
// or a terminal may never answer, and a Read cannot be cancelled, only abandoned.
package asyncread

import "io"

// Chunk is what one read gave: some bytes or an error, never both.
type Chunk struct {
	Data []byte
	Err  error
}

// Start reads from one byte up to most. The result need not be collected.
func Start(r io.Reader, most int) <-chan Chunk {
	done := make(chan Chunk, 1)
	go func() {
		data := make([]byte, most)
		n, err := io.ReadAtLeast(r, data, 1)
		done <- Chunk{data[:n], err}
	}()
	return done
}
