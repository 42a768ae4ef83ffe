package asyncread

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBytesComeBeforeTheEnd(t *testing.T) {
	r := iotest.DataErrReader(strings.NewReader("abc"))
	assert.Equal(t, Chunk{Data: []byte("ab")}, <-Start(r, 2))
	assert.Equal(t, Chunk{Data: []byte("c")}, <-Start(r, 2))
	assert.Equal(t, Chunk{Data: []byte{}, Err: io.EOF}, <-Start(r, 2))
}

func TestStartDoesNotWaitForInput(t *testing.T) {
	r, w := io.Pipe()
	pending := Start(r, 8)
	_, err := w.Write([]byte("a"))
	require.NoError(t, err)
	assert.Equal(t, Chunk{Data: []byte("a")}, <-pending)
}
