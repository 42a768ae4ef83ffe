package link

import (
	"testing"

	"bfcpu/internal/protocol"
)

// RepeatTags gives the test the same sequence of tags on every run.
func RepeatTags(t testing.TB) {
	tag := uint16(0)
	newTag = func() uint16 {
		tag += 0x2b3d
		return tag | 0x8080
	}
	t.Cleanup(func() { newTag = protocol.NewTag })
}
